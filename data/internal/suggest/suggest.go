// Package suggest picks the columns of a claims table that make plausible
// rating factors, and says why it leaves out the others.
package suggest

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
)

const (
	maxFactors = 6
	maxLevels  = 25
	maxUncut   = 12 // a numeric column with more values is cut into bands, unless they are codes
)

// These match a heading's words, with a space between each two.
var (
	bonusLevel = regexp.MustCompile(`bonus|malus|no ?claim|claim ?free|schadenfrei|\b(ncd|ncb|bm|bms|crm|sf)(class|level|klasse|\d*)\b`)
	ofClaims   = regexp.MustCompile(`claim|clm|skad|schaden|sinist|siniest|accident|\bloss|payment|\bpaid|incurred|severity|reserve|indemn|^(total |agg )?(costs?|amount|cout)$|^freq(uency)?$`)
	premium    = regexp.MustCompile(`premium|\bprem\b|\bprime\b|pramie`)
	identifier = regexp.MustCompile(`\b(id|uuid|guid|key|ref|index|rownames)$|^id\b|^(row|record|unnamed)\b`)
	code       = regexp.MustCompile(`code|zip|postal|zone?\b|region|area|district|make|brand|model|group|class|type|cat\b|category|state|county|province|territory`)
)

// Choice is the factors that were picked, and the reasons, both in the table's order.
type Choice struct {
	Factors []schema.Factor
	Reasons []Reason
}

// Reason says why a column is a factor or not.
type Reason struct {
	Column string
	Picked bool
	Why    string
}

type candidate struct {
	*column
	place  int
	cuts   []float64
	levels []int32 // of each row, once it is in bands
	gain   float64
	reason Reason
}

// Factors picks among the spare columns of a reader. It keeps the factors that the plan has in bands.
func Factors(plan *schema.Plan, reader *decode.Reader, rows *Rows, panel bool) *Choice {
	if len(rows.claims) == 0 {
		return &Choice{}
	}
	s := takeSample(rows)
	var all, picked, candidates []*candidate
	for i := range reader.Spare {
		spare := &reader.Spare[i]
		if panel && spare.Column == plan.Column(schema.Year) && plan.FactorOf(spare.Column) < 0 {
			continue
		}
		c := s.consider(spare, plan)
		all = append(all, c)
		if c.reason.Picked {
			picked = append(picked, c)
		} else if c.reason.Why == "" {
			c.gain = s.gain(c.levels)
			candidates = append(candidates, c)
		}
	}
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.gain, a.gain) })
	for _, c := range candidates {
		c.reason.Why = s.overlap(c, picked)
		if c.reason.Why == "" && len(picked) >= maxFactors {
			c.reason.Why = fmt.Sprintf("%d other columns say more about the claims", len(picked))
		}
		if c.reason.Why == "" {
			c.reason.Picked = true
			picked = append(picked, c)
		}
	}
	choice := &Choice{}
	for _, key := range plan.Headings(schema.Policy) {
		choice.Reasons = append(choice.Reasons, Reason{Column: key, Why: "it is an identifier"})
	}
	for _, c := range all {
		choice.Reasons = append(choice.Reasons, c.reason)
		if c.reason.Picked {
			choice.Factors = append(choice.Factors, schema.Factor{Name: c.name, Column: c.place, Cuts: c.cuts})
		}
	}
	return choice
}

// consider makes a candidate of a column. Its reason is empty if it may be a factor.
func (s *sample) consider(spare *decode.SpareColumn, plan *schema.Plan) *candidate {
	name := plan.Header[spare.Column]
	c := &candidate{place: spare.Column, reason: Reason{Column: cmp.Or(name, fmt.Sprint("Column ", spare.Column+1))}}
	numbers := spare.Values(plan.Numbers)
	switch {
	case spare.Broken:
		c.reason.Why = "some of its values are not in the files"
	case spare.Codes == nil && numbers == nil && 10*decode.MaxCoded > 9*spare.Crowded:
		c.reason.Why = "nearly every row has its own value, as with an identifier"
	case spare.Codes == nil && numbers == nil:
		c.reason.Why = fmt.Sprintf("it has more than %d levels", maxLevels)
	}
	if c.reason.Why != "" {
		return c
	}
	c.column = s.column(name, spare, numbers)
	if f := plan.FactorOf(c.place); f >= 0 && plan.Factors[f].Cuts != nil && numbers != nil {
		c.name = plan.Factors[f].Name
		c.cut(plan.Factors[f].Cuts, c.numbers)
		c.reason = Reason{c.name, true, "it was given bands"}
		return c
	}
	c.reason.Why = s.objection(c, plan)
	return c
}

// Sentences words the choice.
func (choice *Choice) Sentences() []string {
	var names, banded, left []string
	for _, f := range choice.Factors {
		names = append(names, f.Name)
		if f.Cuts != nil {
			banded = append(banded, f.Name+" is cut into the bands "+fault.List(f.Bands(), "and")+".")
		}
	}
	for _, reason := range choice.Reasons {
		if !reason.Picked {
			left = append(left, reason.Column+" is left out: "+reason.Why+".")
		}
	}
	first := "No column makes a plausible rating factor."
	if names != nil {
		first = "The " + fault.Agreeing(len(names), "factor picked is ", "factors picked are ") + fault.List(names, "and") + "."
	}
	return slices.Concat([]string{first}, banded, left)
}

// objection says why a column is no rating factor. If there is no reason, it
// gives the candidate its levels and returns "".
func (s *sample) objection(c *candidate, plan *schema.Plan) string {
	header := plan.Header
	words := strings.Join(notation.Words(c.name), " ")
	x := c.numbers
	distinct, missing := len(c.values), 0
	for _, code := range c.codes {
		if v := c.values[code]; v == "" || x != nil && notation.IsMissing(v) {
			missing++
		}
	}
	whole := x != nil && !slices.ContainsFunc(x, func(v float64) bool { return v != math.Trunc(v) && !math.IsNaN(v) })
	single := plan.Single()
	switch {
	case c.name == "":
		return "it has no name"
	case slices.Index(header, c.name) != c.place || slices.Contains(header[c.place+1:], c.name):
		return "another column has the same name"
	case distinct == 1:
		return "it has one value throughout"
	case schema.Policy.Names(c.name) || identifier.MatchString(words) && (distinct > maxLevels || single && distinct == len(c.codes)):
		return "it is an identifier"
	case c.place == plan.Column(schema.Start) || c.place == plan.Column(schema.End):
		return "it is a date of the term"
	case bonusLevel.MatchString(words) || c.place == plan.Column(schema.Bonus):
		return "it is an existing bonus-malus level, which would absorb the differences between drivers that the study is about"
	case (single || x != nil) && s.givesAway(c.column):
		return "it gives the claims away"
	case x != nil && distinct == 2 && numbered(c.name, header):
		return "it is one of a numbered set of indicators, which make a factor only together"
	case x != nil && ofClaims.MatchString(words) || slices.Contains(plan.Columns[schema.Amount], c.place):
		return "by its name it measures the claims themselves"
	case x != nil && premium.MatchString(words) || slices.Contains(plan.Columns[schema.Premium], c.place):
		return "a premium follows from the rating factors and the bonus-malus level"
	case x != nil && (schema.Exposure.Names(c.name) || schema.Policies.Names(c.name) || s.followsExposure(x)):
		return "it is a function or another measure of the exposure"
	case 2*missing > len(c.codes):
		return "most of its values are missing"
	case (x == nil || whole) && 10*distinct > 9*len(c.codes) && (distinct > maxLevels || single && x == nil):
		return "nearly every row has its own value, as with an identifier"
	case x != nil && distinct > maxUncut && (!whole || !code.MatchString(words)):
		cuts := roundQuintiles(x)
		if cuts == nil {
			return "nearly all its values are the same"
		}
		c.cut(cuts, x)
	case distinct > maxLevels:
		return fmt.Sprintf("it has more than %d levels", maxLevels)
	default:
		c.levels = c.codes
	}
	return ""
}

// numbered says that a heading ends in a number, as do at least two others of the same stem.
func numbered(name string, header []string) bool {
	stem := func(heading string) string { return strings.TrimRight(heading, "0123456789") }
	alike := 0
	for _, other := range header {
		if stem(other) == stem(name) && stem(other) != other {
			alike++
		}
	}
	return stem(name) != name && alike > 2
}

// cut puts a candidate in bands, with one more for missing values.
func (c *candidate) cut(cuts, x []float64) {
	c.cuts, c.levels = cuts, make([]int32, len(c.codes))
	for i, v := range x {
		c.levels[i] = int32(bandOf(schema.Factor{Cuts: cuts}, v))
	}
}

// overlap names a picked factor that holds the candidate, or that the candidate holds.
func (s *sample) overlap(c *candidate, picked []*candidate) string {
	for _, p := range picked {
		if determines(p.codes, c.levels) {
			return p.name + " determines it"
		}
		if determines(c.codes, p.levels) {
			return "it only refines " + p.name
		}
		if s.splitAlike(c.levels, p.levels) {
			return "it splits the portfolio where " + p.name + " does, so their effects could not be told apart"
		}
	}
	return ""
}

// splitAlike says that two factors cut the claims into the same large parts,
// with no level of either on both sides. A regression on both is then aliased.
func (s *sample) splitAlike(a, b []int32) bool {
	const leastPart = 20 // rows with claims; fewer can stand apart by chance
	graph, rows := simple.NewUndirectedGraph(), map[int64]int{}
	for i, k := range s.claims {
		if k > 0 {
			graph.SetEdge(simple.Edge{F: simple.Node(a[i]), T: simple.Node(-1 - b[i])})
			rows[int64(a[i])]++
		}
	}
	large := 0
	for _, part := range topo.ConnectedComponents(graph) {
		size := 0
		for _, level := range part {
			size += rows[level.ID()]
		}
		if size >= leastPart {
			large++
		}
	}
	return large > 1
}
