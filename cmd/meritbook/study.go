package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.com/meritbook/data"
	"example.com/meritbook/reports"
)

func studyCommand(console reports.Console) *cobra.Command {
	o := reports.Options{Console: console}
	var s reports.StudyOptions
	cmd := &cobra.Command{
		Use:   "study FILE",
		Short: "Write a notebook for a claims file, and build it",
		Long: "Write a notebook for a claims file, and build it.\n\nFILE is CSV, TSV, xlsx or Parquet, perhaps gzipped; - for standard input; or one of\n" +
			strings.Join(data.Portfolios(), ", ") + ".\nColumns are found by their usual names, so most files need no flags.",
		Example: `  meritbook study policies.csv
  meritbook study book.xlsx --claims N --exposure days --exposure-unit days
  meritbook study policies.csv --factors age,zone --bands age=25,40,65 --system ours.csv`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.FixedCompletions(data.Portfolios(), cobra.ShellCompDirectiveDefault),
		RunE: working(func(cmd *cobra.Command, args []string) error {
			s.Claims = args[0]
			notebook, built, err := reports.Study(s, o)
			if notebook != "" {
				cmd.Println(notebook)
			}
			if err == nil {
				printBuilt(cmd, built)
			}
			return err
		}),
	}
	flags, read := cmd.Flags(), &s.Read
	flags.SortFlags = false
	flags.StringVar(&s.System, "system", "italy", "the bonus system: a `file` or a bundled name")
	flags.StringVar(&s.Notebook, "notebook", "", "the notebook `file` to write (default: named after FILE)")
	flags.StringVar(&read.Claims, "claims", "", "the `column` of claim counts")
	flags.StringVar(&read.Exposure, "exposure", "", "the `column` of exposure")
	flags.StringVar(&read.ExposureUnit, "exposure-unit", "", "its `unit`: years, months or days")
	flags.StringVar(&read.Policies, "policies", "", "the `column` that counts policies")
	flags.StringVar(&read.Policy, "policy", "", "a panel's `column` of policy numbers")
	flags.StringVar(&read.Year, "year", "", "a panel's `column` of years")
	flags.StringSliceVar(&read.Factors, "factors", nil, "the `columns` of rating factors (default: plausible ones)")
	flags.Var(assignments{"column=cut,cut", func(column, cuts string) error { return setBands(read, column, cuts) }},
		"bands", "cut a numeric factor into bands closed on the left; may be repeated")
	flags.BoolVar(&read.Totals, "totals", false, "each row sums many policies")
	flags.BoolVar(&read.SkipInvalid, "skip-invalid", false, "count invalid rows in the report instead of stopping")
	flags.StringVar(&read.Sheet, "sheet", "", "the `sheet` of a workbook")
	flags.StringVar(&read.Encoding, "encoding", "", "the text's `encoding`, such as windows-1250")
	flags.StringVar(&read.Decimal, "decimal", "", "the decimal `mark`, . or ,")
	outputFlags(cmd, &o)
	completeWith(cmd, "system", data.Systems())
	completeWith(cmd, "exposure-unit", []string{"years", "months", "days"})
	return cmd
}

func setBands(read *data.ClaimsOptions, column, cuts string) error {
	var values []float64
	for cut := range strings.SplitSeq(cuts, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(cut), 64)
		if err != nil {
			return fmt.Errorf("%q is not a number", cut)
		}
		values = append(values, x)
	}
	if read.Bands == nil {
		read.Bands = map[string][]float64{}
	}
	read.Bands[column] = values
	return nil
}

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init FOLDER",
		Short:   "Copy out the papers, starters and templates, ready to edit",
		Example: "  meritbook init studies\n  meritbook preview studies/starter.md",
		Args:    cobra.ExactArgs(1),
		RunE: working(func(cmd *cobra.Command, args []string) error {
			paths, err := reports.Init(args[0])
			for _, path := range paths {
				cmd.Println(path)
			}
			return err
		}),
	}
}
