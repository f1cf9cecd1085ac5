package data

import (
	"errors"
	"os"
	"regexp"

	"example.com/meritbook/data/internal/warehouse"
)

// ErrNotAName says that QueryClaims was given what may be a connection string.
// Whoever reports it must not show the arguments, or the source line that has them.
var ErrNotAName = errors.New("give the name of an environment variable, such as WAREHOUSE, and then that of a table; " +
	"the connection string goes in the variable, so that it stays out of the report")

// One message serves a variable that is unset and one that holds something
// else, or a notebook could probe the environment.
var errNoWarehouse = errors.New("the environment variable leads to no warehouse; set it to a connection string that starts with postgres:// or clickhouse://, " +
	"or to the http:// or https:// address of a ClickHouse that is running")

var (
	variableName     = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
	connectionString = regexp.MustCompile(`(?i)://|:.*@|\b(password|host|user)\s*=`)
)

// QueryClaims reads a table or view in PostgreSQL or ClickHouse as ReadClaims
// reads a file, but has the server reduce it to its distinct rows. The table may
// be written schema.table.
//
// connection is the name of the environment variable that holds the connection
// string. No part of either is in the result or in an error.
func (e Env) QueryClaims(connection, table string, opt ClaimsOptions) (*Claims, error) {
	if !variableName.MatchString(connection) || connectionString.MatchString(table) {
		return nil, ErrNotAName
	}
	if opt.Sheet != "" || opt.Encoding != "" || opt.Decimal != "" {
		return nil, errors.New("sheet, encoding and decimal are for files, and mean nothing for a table")
	}
	if opt.Register.Source != "" {
		return nil, errors.New("a register is read beside a file; in a warehouse, join it in a view")
	}
	name, err := warehouse.ParseName(table)
	if err != nil {
		return nil, err
	}
	conn, err := warehouse.Open(os.Getenv(connection))
	if errors.Is(err, warehouse.ErrNoServer) {
		err = errNoWarehouse
	}
	if err != nil {
		return nil, inFile("table "+table, err)
	}
	defer conn.Close()

	in := Input{Name: conn.Product + " table " + table}
	read, err := query(conn, name, in, opt)
	if err != nil {
		return nil, inFile(in.Name, err)
	}
	if !e.Hash {
		read.Input.SHA256 = ""
	}
	read.Inputs = []Input{read.Input}
	return read, nil
}

// query takes the server's groups through the stages that a file's rows pass.
func query(conn *warehouse.Conn, name warehouse.Name, in Input, opt ClaimsOptions) (*Claims, error) {
	said, _, err := opt.said(in.Name)
	if err != nil {
		return nil, err
	}
	rows, err := warehouse.Fetch(conn, name, said)
	if err != nil {
		return nil, err
	}
	r := &reading{source: in.Name, opt: opt, plan: rows.Plan, policies: &parts{first: &opened{Table: rows.Table, input: in}}}
	read, err := r.readPlain()
	if err != nil {
		return nil, err
	}
	in.SHA256 = rows.SHA256
	read.Input = in
	read.Warnings = append(read.Warnings, rows.Doubts(read.Portfolio)...)
	return read, nil
}
