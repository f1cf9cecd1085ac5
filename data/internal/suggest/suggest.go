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

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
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

// Choice is the factors that were picked, in the table's order.
type Choice struct {
	Factors []reduce.Factor
	Reasons []string
}

type candidate struct {
	*column
	place  int
	cuts   []float64
	levels []int32 // of each row, once it is in bands
	gain   float64
}

// Factors reads a table of about so many rows. It keeps the factors that the
// plan has in bands, and never picks the columns in used.
func Factors(t *source.Table, plan *schema.Plan, rows int, used []int) (*Choice, error) {
	s, err := takeSample(t, plan, rows)
	if err != nil || len(s.claims) == 0 {
		return &Choice{}, err
	}
	var picked, candidates []*candidate
	left := make([]string, len(s.columns))
	for i := range s.columns {
		c := &candidate{column: &s.columns[i], place: i}
		if f := slices.Index(plan.Roles.Factors, i); f >= 0 && plan.Spec.Factors[f].Cuts != nil {
			c.name = plan.Spec.Factors[f].Name
			c.cut(plan.Spec.Factors[f].Cuts, c.numbers(plan.Spec.Numbers))
			picked = append(picked, c)
		} else if slices.Contains(used, i) {
			continue
		} else if left[i] = s.objection(c, t.Header, plan); left[i] == "" {
			c.gain = s.gain(c.levels)
			candidates = append(candidates, c)
		}
	}
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.gain, a.gain) })
	for _, c := range candidates {
		if left[c.place] = s.overlap(c, picked); left[c.place] == "" && len(picked) >= maxFactors {
			left[c.place] = fmt.Sprintf("%d other columns say more about the claims", len(picked))
		}
		if left[c.place] == "" {
			picked = append(picked, c)
		}
	}
	slices.SortFunc(picked, func(a, b *candidate) int { return a.place - b.place })
	return explain(picked, left, t.Header), nil
}

func explain(picked []*candidate, left, header []string) *Choice {
	choice := &Choice{}
	var names, banded []string
	for _, c := range picked {
		f := reduce.Factor{Name: c.name, Cuts: c.cuts}
		choice.Factors, names = append(choice.Factors, f), append(names, c.name)
		if c.cuts != nil {
			banded = append(banded, c.name+" is cut into the bands "+fault.List(f.Bands(), "and")+".")
		}
	}
	switch len(names) {
	case 0:
		choice.Reasons = []string{"No column makes a plausible rating factor."}
	case 1:
		choice.Reasons = []string{"The factor picked is " + names[0] + "."}
	default:
		choice.Reasons = []string{"The factors picked are " + fault.List(names, "and") + "."}
	}
	choice.Reasons = append(choice.Reasons, banded...)
	for i, why := range left {
		if why != "" {
			choice.Reasons = append(choice.Reasons, cmp.Or(header[i], fmt.Sprint("Column ", i+1))+" is left out: "+why+".")
		}
	}
	return choice
}

// objection says why a column is no rating factor. If there is no reason, it
// gives the candidate its levels and returns "".
func (s *sample) objection(c *candidate, header []string, plan *schema.Plan) string {
	words := strings.Join(notation.Words(c.name), " ")
	x := c.numbers(plan.Spec.Numbers)
	distinct, missing := len(c.values), 0
	for _, code := range c.codes {
		if v := c.values[code]; v == "" || x != nil && notation.IsMissing(v) {
			missing++
		}
	}
	whole := x != nil && !slices.ContainsFunc(x, func(v float64) bool { return v != math.Trunc(v) && !math.IsNaN(v) })
	single := !plan.Spec.Totals && plan.Roles.Policies < 0
	switch {
	case c.name == "":
		return "it has no name"
	case slices.Index(header, c.name) != c.place || slices.Contains(header[c.place+1:], c.name):
		return "another column has the same name"
	case distinct == 1:
		return "it has one value throughout"
	case schema.NamesPolicy(c.name) || identifier.MatchString(words) && (distinct > maxLevels || single && distinct == len(c.codes)):
		return "it is an identifier"
	case bonusLevel.MatchString(words):
		return "it is an existing bonus-malus level, which would absorb the differences between drivers that the study is about"
	case (single || x != nil) && s.givesAway(c.column):
		return "it gives the claims away"
	case x != nil && distinct == 2 && numbered(c.name, header):
		return "it is one of a numbered set of indicators, which make a factor only together"
	case x != nil && ofClaims.MatchString(words):
		return "by its name it measures the claims themselves"
	case x != nil && premium.MatchString(words):
		return "a premium follows from the rating factors and the bonus-malus level"
	case x != nil && (schema.NamesExposure(c.name) || schema.NamesPolicies(c.name) || s.follows(x)):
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
		if c.levels[i] = int32(reduce.Factor{Cuts: cuts}.Band(v)); math.IsNaN(v) {
			c.levels[i] = int32(len(cuts) + 1)
		}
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
