package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/meritbook/reports"
)

func checkCommand(console reports.Console) *cobra.Command {
	o := reports.Options{Console: console}
	return notebookCommand("check", "Recompute papers, and fail on any printed value that is unexplained", `  meritbook check
  meritbook check my-paper.md`, &o, func(cmd *cobra.Command) error {
		checked, err := reports.Check(o)
		if err != nil {
			return err
		}
		printTallies(cmd, "printed values", checked, func(c reports.Checked) reports.Tally { return c.Values })
		printTallies(cmd, "statements", checked, func(c reports.Checked) reports.Tally { return c.Statements })
		var failures []string
		compared := false
		for _, c := range checked {
			compared = compared || c.Values != reports.Tally{} || c.Statements != reports.Tally{}
			for _, failure := range c.Failures {
				failures = append(failures, c.Name+": "+failure)
			}
		}
		if !compared {
			return errors.New("nothing was compared with print, so there is nothing to check")
		}
		if failures != nil {
			return errors.New(strings.Join(failures, "\n"))
		}
		return nil
	})
}

func printTallies(cmd *cobra.Command, title string, checked []reports.Checked, of func(reports.Checked) reports.Tally) {
	anyUndecided := slices.ContainsFunc(checked, func(c reports.Checked) bool { return of(c).Undecided > 0 })
	line := func(name string, agrees, follows, differs, unexplained, undecided, total any) string {
		text := fmt.Sprintf("%-30v %7v %8v %8v %12v", name, agrees, follows, differs, unexplained)
		if anyUndecided {
			text += fmt.Sprintf(" %10v", undecided)
		}
		return text + fmt.Sprintf(" %6v\n", total)
	}
	row := func(name string, t reports.Tally) string {
		return line(name, t.Agrees, t.Follows, t.Differs, t.Unexplained, t.Undecided, t.Agrees+t.Follows+t.Differs+t.Unexplained+t.Undecided)
	}
	var rows string
	var all reports.Tally
	for _, c := range checked {
		t := of(c)
		if t == (reports.Tally{}) {
			continue
		}
		rows += row("  "+c.Name, t)
		all.Agrees += t.Agrees
		all.Follows += t.Follows
		all.Differs += t.Differs
		all.Unexplained += t.Unexplained
		all.Undecided += t.Undecided
	}
	if rows != "" {
		cmd.Print(line(title, "agrees", "follows", "differs", "unexplained", "undecided", "total"), rows, row("  all", all))
	}
}

func evalCommand(console reports.Console) *cobra.Command {
	return &cobra.Command{
		Use:   "eval CODE",
		Short: "Run Starlark, and print the last expression as JSON",
		Example: `  meritbook eval 'fit(read_claims("buhlmann"), "negbin").params'
  meritbook eval 'read_system("italy").at(0.1).shares'
  meritbook eval -- '-1 / 3'`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: working(func(cmd *cobra.Command, args []string) error {
			result, err := reports.Eval(args[0], console)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), result)
			}
			return err
		}),
	}
}
