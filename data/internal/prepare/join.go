package prepare

import (
	"fmt"
	"slices"
	"sort"
	"strings"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
)

// mostUnmatched is the share of claims without a term that only draws a warning.
const mostUnmatched = 0.02

// joining is what the join has found so far.
type joining struct {
	reach  []notation.Day // for each of the driver's rows, the latest end up to it
	stated []int32        // the claims that his rows' own column gives

	strangers, outside fault.Rows // unmatched claims: of no known policy; outside their policy's rows
	firstUnmatched     *claim
	costless           int
	torn               fault.Rows // claims that fit rows with different factors
	disagreeing        fault.Rows // rows whose own column differs from the register
	statedClaims       int
	exposure           float64
	before, after      float64 // exposure outside the days of the register's claims
}

// joinClaims gives each of a driver's claims to one of his rows.
func (w *walk) joinClaims(driver int) error {
	j := &w.join
	w.setReach()
	j.stated = j.stated[:0]
	for i := range w.rows {
		j.stated = append(j.stated, w.rows[i].Claims)
		w.rows[i].Claims = 0
	}
	for _, i := range w.claims.byDriver.of(driver) {
		if err := w.place(&w.claims.list[i]); err != nil {
			return err
		}
	}
	for i := range w.rows {
		t := &w.rows[i]
		if t.Fate == decode.Used {
			w.compare(t, j.stated[i])
			w.measureOutside(t)
		}
		t.Open = false
	}
	return nil
}

// byDays reports whether claims find their rows by the day. Otherwise they do by the year, if both files have one.
func (w *walk) byDays() bool {
	return w.claims.hasDays && w.plan.Has(schema.Start) && !w.plan.Optional[schema.Start]
}

func (w *walk) byYears() bool { return !w.byDays() && w.Dated && w.registerPlan.Has(schema.Date) }

// setReach gives rows without days those of their year, or all days.
func (w *walk) setReach() {
	j := &w.join
	if !w.byDays() {
		slices.SortStableFunc(w.rows, func(a, b term) int { return int(a.Year - b.Year) })
		for i := range w.rows {
			t := &w.rows[i]
			t.from, t.to = 0, forever
			if w.byYears() && (t.Year != 0 || t.Fate == decode.Used) {
				t.from, t.to = notation.DayOf(int(t.Year), 1, 1), notation.DayOf(int(t.Year)+1, 1, 1)
			}
		}
	}
	j.reach = j.reach[:0]
	var reach notation.Day
	for i := range w.rows {
		reach = max(reach, w.rows[i].to)
		j.reach = append(j.reach, reach)
	}
}

// rowOf finds the row that covers a day: the latest to start, of those that are used if any is.
// It gives −1 for none, and reports whether a rival with other factors covers the day too.
func (w *walk) rowOf(day notation.Day) (row int, torn bool) {
	const mostRivals = 8 // that are looked at, so that a fleet's time grows no faster than its rows
	row = -1
	isUsed := func(i int) bool { return w.rows[i].Fate == decode.Used && w.rows[i].Exposure > 0 }
	rivals := 0
	last := sort.Search(len(w.rows), func(i int) bool { return w.rows[i].from > day }) - 1
	for i := last; i >= 0 && w.join.reach[i] > day && rivals < mostRivals; i-- {
		switch t := &w.rows[i]; {
		case row >= 0 && isUsed(row):
			rivals++
			differs := t.Cell != w.rows[row].Cell || t.Year != w.rows[row].Year
			torn = torn || t.to > day && isUsed(i) && differs
		case t.to > day && (row < 0 || isUsed(i)):
			row = i
		}
	}
	return row, torn
}

func (w *walk) place(c *claim) error {
	j := &w.join
	day := c.day
	if day == 0 {
		day = notation.DayOf(max(1, int(c.year)), 1, 1)
	}
	row, torn := w.rowOf(day)
	fate := decode.Unmatched
	switch {
	case w.plan.Until != 0 && day > w.plan.Until:
		fate = decode.Late
	case row >= 0:
		fate = w.rows[row].Fate
	case len(w.rows) == 0:
		j.strangers.Add(int(c.line))
	default:
		j.outside.Add(int(c.line))
		if day >= j.reach[len(j.reach)-1] {
			w.AfterLeaving++
		}
	}
	switch {
	case fate == decode.Unmatched && (j.firstUnmatched == nil || c.line < j.firstUnmatched.line):
		j.firstUnmatched = c
	case fate == decode.Unmatched || fate == decode.Late:
	case fate == decode.Invalid:
		w.OfPolicies.Of[decode.Invalid].Claims++
	default:
		if w.Dated && !w.registerPlan.Has(schema.Date) && w.spansYears() {
			return w.undated(c)
		}
		t := &w.rows[row]
		t.Claims++
		t.Amount += c.amount
		if fate == decode.Used && t.Exposure == 0 { // the row is about to prove invalid
			fate = decode.Invalid
		}
	}
	if fate == decode.Used {
		w.noteUsed(c, torn)
	}
	tally := &w.OfRegister.Of[fate]
	tally.Rows += int(c.rows)
	tally.Claims++
	return nil
}

func (w *walk) spansYears() bool { return w.rows[0].Year != w.rows[len(w.rows)-1].Year }

func (w *walk) noteUsed(c *claim, torn bool) {
	if torn {
		w.join.torn.Add(int(c.line))
	}
	if !w.Register.Has(schema.Amount) {
		return
	}
	w.noteCost(c.amount)
	if c.amount <= 0 {
		w.join.costless++
	}
}

func (w *walk) undated(c *claim) error {
	f := fault.At(int(c.line), "policy %s has rows in several years, and the register has no column with a usual name for %s, which would pick one",
		w.keyOf(c), schema.Date.Holds())
	return w.Register.Lines.Locate(f.Settle("say which", w.registerPlan.Option("date"), fault.Any))
}

func (w *walk) keyOf(c *claim) string {
	return fault.Quote(strings.ReplaceAll(string(w.keys.Text(c.driver)), "\x00", ", "))
}

// compare holds a row's own column of claims against the register.
func (w *walk) compare(t *term, stated int32) {
	w.join.statedClaims += int(stated)
	if w.Policies.Has(schema.Claims) && stated != t.Claims && (!t.Open || t.Claims < stated) {
		w.join.disagreeing.Add(t.Line)
	}
}

func (w *walk) measureOutside(t *term) {
	g := &w.claims
	w.join.exposure += t.Exposure
	if !g.hasDays || t.from == 0 || t.to == forever || t.to <= t.from || t.from >= g.first && t.to <= g.last {
		return
	}
	perDay := t.Exposure / float64(t.to-t.from)
	w.join.before += perDay * float64(max(0, min(t.to, g.first)-t.from))
	w.join.after += perDay * float64(max(0, t.to-max(t.from, g.last+1)))
}

// finishJoin rules on the unmatched claims, and tells of the rest.
func (w *walk) finishJoin() error {
	account := &w.OfRegister
	if err := account.Verdict(); err != nil {
		return err
	}
	if account.Rows() == 0 {
		return fault.InFile(w.registerPlan.File, fault.At(0, "the register has a header and no rows"))
	}
	if err := w.ruleOnUnmatched(); err != nil {
		return err
	}
	w.tellJoin()
	w.doubtPeriod()
	return nil
}

func (w *walk) ruleOnUnmatched() error {
	j := &w.join
	n := j.strangers.Count + j.outside.Count
	if n == 0 {
		return nil
	}
	c, used := j.firstUnmatched, w.OfRegister.Of[decode.Used].Claims
	share := float64(n) / (float64(n) + used + w.OfRegister.Of[decode.Invalid].Claims)
	all := fmt.Sprintf("%s (%s) %s no term", fault.Count(n, "claim", "claims"), fault.Percent(share), fault.Agreeing(n, "matches", "match"))
	var parts []string
	if j.strangers.Count > 0 {
		parts = append(parts, fault.Count(j.strangers.Count, "is of a policy", "are of policies")+" that the policy file lacks")
	}
	if j.outside.Count > 0 {
		parts = append(parts, fault.Count(j.outside.Count, "falls outside its policy's", "fall outside their policies'")+" terms")
	}
	if len(parts) == 1 && n > 1 {
		parts[0] = "all" + strings.TrimLeft(parts[0], "0123456789,")
	}
	all += ": " + fault.List(parts, "and")
	f := fault.At(int(c.line), "this claim of policy %s has no term; in all, %s", w.keyOf(c), all)
	if share > mostUnmatched {
		if ours, theirs := w.misspeltKeys(); ours != "" {
			f.Cause += "; keys match as text, and the register has " + theirs + " where the policy file has " + ours + ", so write them alike"
			return f
		}
		if used == 0 {
			f.Cause += "; check that the two files are of the same book and years, and that " + w.plan.Name(schema.Policy) + " and " +
				w.registerPlan.Name(schema.Policy) + " hold the same key"
			return f
		}
		if !w.plan.SkipInvalid {
			return f.Settle("add the missing rows to the policy file; or, if these claims belong to policies or years that it is not meant to hold, leave them out",
				"skip_invalid", "True")
		}
	}
	w.Warn("In the register, %s. Such claims were left out%s; if they belong to the terms that were read, the frequency is too low.",
		all, w.Register.Lines.On("the first on", int(c.line)))
	return nil
}

// misspeltKeys finds a pair of keys that differ only in letter case, punctuation or
// leading zeros, if at least half the register's unknown policies have such a twin.
func (w *walk) misspeltKeys() (ours, theirs string) {
	unknown := map[string]int32{}
	for driver := range int32(w.keys.Len()) {
		if len(w.byDriver.of(int(driver))) == 0 && len(w.claims.byDriver.of(int(driver))) > 0 {
			unknown[notation.Likeness(string(w.keys.Text(driver)))] = driver
		}
	}
	twins := 0
	for driver := int32(0); len(unknown) > 0 && int(driver) < w.keys.Len(); driver++ {
		other, found := unknown[notation.Likeness(string(w.keys.Text(driver)))]
		if !found || len(w.byDriver.of(int(driver))) == 0 {
			continue
		}
		twins++
		if twins == 1 {
			ours, theirs = w.keyOf(&claim{driver: driver}), w.keyOf(&claim{driver: other})
		}
	}
	if 2*twins < len(unknown) {
		return "", ""
	}
	return ours, theirs
}

func (w *walk) tellJoin() {
	j, plan, lines := &w.join, w.registerPlan, &w.Register.Lines
	if plan.Has(schema.Claim) {
		w.Say("In the register a claim is a policy (%s) and a claim number (%s), and its payments are summed.", plan.Name(schema.Policy), plan.Name(schema.Claim))
	} else {
		w.Say("The register has no claim numbers, so each row is a claim of its policy (%s).", plan.Name(schema.Policy))
	}
	switch {
	case w.byDays():
		w.Say("Its date (%s) picks the term.", plan.Name(schema.Date))
	case w.byYears():
		w.Say("The calendar year of %s picks the policy's row.", plan.Name(schema.Date))
		if w.plan.YearsStraddle {
			w.Warn("The years in %s are not calendar years, but claims were matched by calendar year, so some are in the wrong one; "+
				"the dates of the terms would settle it.", w.plan.Name(schema.Year))
		}
	}
	if w.Register.Has(schema.Amount) {
		w.Say("Costs are in %s.", plan.Name(schema.Amount))
	}
	if j.costless > 0 {
		w.Say("%s no cost, or less, and %s too.", fault.Count(j.costless, "claim has", "claims have"), fault.Agreeing(j.costless, "counts", "count"))
	}
	if n := w.claims.redated; n.Count > 0 {
		w.Warn("%s rows with different dates%s, and the earliest was used. If claim numbers start again each year, name a column of years among them with %s.",
			fault.Count(n.Count, "claim has", "claims have"), lines.On("first on", n.First), fault.Option(plan.Option("claim"), "[…]"))
	}
	if j.torn.Count > 0 {
		w.Warn("%s several rows of one policy that differ in their factors%s, and went to the last of them; that blurs the factors' effects.",
			fault.Count(j.torn.Count, "claim fits", "claims fit"), lines.On("first on", j.torn.First))
	}
	w.Add(w.Register.Account.Skipped(" of the register", lines))
	switch name := w.plan.Name(schema.Claims); {
	case !w.Policies.Has(schema.Claims):
	case j.disagreeing.Count == 0:
		w.Say("Column %s agrees with the register in every row.", name)
	default:
		w.Warn("Column %s differs from the register in %s%s: it has %s where the register has %s. The register's were used.",
			name, fault.Count(j.disagreeing.Count, "row", "rows"), w.Policies.Lines.On("first on", j.disagreeing.First),
			fault.Count(j.statedClaims, "claim", "claims"), fault.Number(w.OfRegister.Of[decode.Used].Claims))
	}
}

// doubtPeriod warns of exposure on days that the register does not seem to cover, where it would have had claims.
func (w *walk) doubtPeriod() {
	const telling, large = 10, 0.01 // claims; a share of the exposure
	j := &w.join
	frequency := w.OfRegister.Of[decode.Used].Claims / (j.exposure - j.before - j.after)
	doubtful := func(years float64) bool { return years > large*j.exposure && years*frequency > telling }
	if doubtful(j.before) {
		w.Warn("The register's first claim is of %s, and %s of the exposure lies before it. If the register starts there, the frequency is too low; "+
			"leave the earlier terms out.", w.claims.first, fault.Percent(j.before/j.exposure))
	}
	if doubtful(j.after) {
		w.Warn("The register's last claim is of %s, and %s of the exposure lies after it. If the register ends there, the frequency is too low; "+
			"give the last day observed with %s.", w.claims.last, fault.Percent(j.after/j.exposure), fault.Option("until", fault.Quote(w.claims.last.String())))
	}
}
