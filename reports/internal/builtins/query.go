package builtins

import "example.com/meritbook/data"

func init() { functions["query_claims"] = queryClaims }

func queryClaims(c *call) (any, error) {
	var connection, table string
	var opt data.ClaimsOptions
	if err := c.columnArguments(&opt, []any{"connection", &connection, "table", &table}, nil); err != nil {
		return nil, err
	}
	read, err := c.Env.QueryClaims(connection, table, opt)
	if err != nil {
		return nil, err
	}
	c.read(read.Input)
	return loaded(read), nil
}
