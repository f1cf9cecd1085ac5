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
	const short = "Recompute papers, and fail on any printed value that is unexplained"
	const example = `  meritbook check
  meritbook check my-paper.md`
	o := reports.Options{Console: console}
	return notebookCommand("check", short, example, &o, func(cmd *cobra.Command) error {
		checked, err := reports.Check(o)
		if err != nil {
			return err
		}
		printTallies(cmd, "printed values", checked, func(c reports.Checked) reports.Tally { return c.Values })
		printTallies(cmd, "statements", checked, func(c reports.Checked) reports.Tally { return c.Statements })
		return failuresOf(checked)
	})
}

// failuresOf is nil if something was compared, and all of it is explained.
func failuresOf(checked []reports.Checked) error {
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
		total := t.Agrees + t.Follows + t.Differs + t.Unexplained + t.Undecided
		return line(name, t.Agrees, t.Follows, t.Differs, t.Unexplained, t.Undecided, total)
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
		head := line(title, "agrees", "follows", "differs", "unexplained", "undecided", "total")
		cmd.Print(head, rows, row("  all", all))
	}
}
