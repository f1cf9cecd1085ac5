package reports

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"

	"example.com/meritbook/data"
	"example.com/meritbook/reports/internal/document"
)

// Inspect describes, as text for a terminal, what Study would make of a claims
// file: each column and its role, how the rows were understood, and the totals. It
// writes no file. With an error it still describes the columns, as far as they are known.
func Inspect(source string, opt data.ClaimsOptions, c Console) (string, error) {
	return describeInspection(c.env("").Inspect(source, opt))
}

// InspectTable is Inspect for a table in the warehouse that an environment variable leads to.
func InspectTable(connection, table string, opt data.ClaimsOptions, c Console) (string, error) {
	return describeInspection(c.env("").InspectTable(connection, table, opt))
}

func describeInspection(in *data.Inspection, err error) (string, error) {
	var text strings.Builder
	for i, table := range in.Tables {
		var reasons []data.Reason
		if i == 0 && in.Suggestion != nil {
			reasons = in.Suggestion.ByColumn
		}
		describeColumns(&text, table, reasons)
	}
	if err != nil {
		return text.String(), err
	}
	text.WriteString("Reading\n")
	for _, sentence := range in.Claims.Reading {
		text.WriteString("  " + sentence + "\n")
	}
	describeTotals(&text, in.Claims)
	for _, warning := range in.Claims.Warnings {
		text.WriteString("\nwarning: " + warning + "\n")
	}
	return text.String(), nil
}

// writeRows lines up the cells of some rows. A tab in a cell would start another.
func writeRows(text *strings.Builder, title string, rows [][]string) {
	text.WriteString(title + "\n")
	table := tabwriter.NewWriter(text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = strings.Join(strings.Fields(cell), " ")
		}
		_, _ = fmt.Fprintln(table, "  "+strings.Join(row, "\t")) // a Builder takes everything
	}
	_ = table.Flush()
}

func describeColumns(text *strings.Builder, table data.InspectedTable, reasons []data.Reason) {
	rows := [][]string{{"Column", "Values", "Read as"}}
	for _, column := range table.Columns {
		role := strings.Replace(strings.Join(column.Roles, ", "), "factors", "factor", 1)
		for _, reason := range reasons {
			if role == "" && reason.Column == column.Name {
				role = "– (" + reason.Why + ")"
			}
		}
		const longest = 40
		samples := []rune(strings.Join(column.Samples, " | "))
		if len(samples) > longest {
			samples = append(samples[:longest-1], '…')
		}
		rows = append(rows, []string{cmp.Or(column.Name, "(no name)"), string(samples), cmp.Or(role, "–")})
	}
	writeRows(text, table.Name, rows)
	text.WriteString("\n")
}

func describeTotals(text *strings.Builder, read *data.Claims) {
	p := read.Portfolio
	rows := [][]string{
		{"Policies", document.Natural(p.Policies())},
		{"Policy-years", document.Fixed(p.Exposure(), 1)},
		{"Claims", document.Natural(p.Claims())},
		{"Claims a year", document.Natural(p.Frequency())},
	}
	if p.Totals {
		rows[0][0] = "Rating cells"
	}
	if read.Columns["amount"] != nil || read.Columns["register_amount"] != nil {
		rows = append(rows, []string{"Cost of claims", document.Fixed(p.Amount(), 2)})
	}
	if read.Columns["premium"] != nil {
		rows = append(rows, []string{"Premiums", document.Fixed(p.Premium(), 2)})
	}
	writeRows(text, "\nTotals", rows)
}
