package data

import (
	"slices"

	"example.com/meritbook/data/internal/schema"
)

// Inspection is what a study would make of some files.
type Inspection struct {
	Tables []InspectedTable // the policies, and then any register
	// Claims and Suggestion are as from Survey, and nil if the files cannot be read.
	Claims     *Claims
	Suggestion *Suggestion
}

// InspectedTable is the columns of a file, or of the first of several.
type InspectedTable struct {
	Name    string
	Columns []InspectedColumn
}

// InspectedColumn is a column, a few of its values, and what it is read as.
type InspectedColumn struct {
	Name    string
	Samples []string
	Roles   []string // the names of options, such as "exposure" or "factors"
}

// Inspect reads as Survey does, but only warns of a column that may hold the
// exposure. With an error it still gives the columns, as far as they are known.
func (e Env) Inspect(source string, opt ClaimsOptions) (*Inspection, error) {
	r := e.newReading(source, opt)
	defer r.close()
	read, s, err := r.survey(false)
	in := &Inspection{}
	if err == nil {
		in.Claims, in.Suggestion = read, s
	}
	in.addTables(r)
	return in, r.explain(err)
}

func (in *Inspection) addTables(r *reading) {
	in.addTable(r.policies, r.plan)
	in.addTable(r.register, r.registerPlan)
}

func (in *Inspection) addTable(p *parts, plan *schema.Plan) {
	if p == nil || p.first == nil {
		return
	}
	table := InspectedTable{Name: p.firstName()}
	for i, heading := range p.first.Header {
		column := InspectedColumn{Name: heading}
		const samples = 3
		for _, value := range p.first.Column(i) {
			if value != "" && len(column.Samples) < samples && !slices.Contains(column.Samples, value) {
				column.Samples = append(column.Samples, value)
			}
		}
		if plan != nil {
			column.Roles = in.rolesOf(i, plan)
		}
		table.Columns = append(table.Columns, column)
	}
	in.Tables = append(in.Tables, table)
}

func (in *Inspection) rolesOf(column int, plan *schema.Plan) (roles []string) {
	for role := range schema.RoleCount {
		givenUp := in.Claims != nil && in.Claims.Columns[plan.Option(role.Option())] == nil
		if slices.Contains(plan.Columns[role], column) && !givenUp {
			roles = append(roles, role.Option())
		}
	}
	if f := plan.FactorOf(column); f >= 0 && !plan.Factors[f].Hidden {
		roles = append(roles, "factors")
	}
	if slices.ContainsFunc(plan.Filters, func(f schema.Filter) bool { return f.Column == column }) {
		roles = append(roles, "where")
	}
	return roles
}
