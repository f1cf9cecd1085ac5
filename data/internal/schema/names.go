package schema

import (
	"regexp"
	"slices"
	"strings"

	"example.com/meritbook/data/internal/notation"
)

// A role is what a column can be for. Its sure names are taken at their word.
// Its loose names count only where no sure one is there.
type role struct {
	option      string
	holds       string
	sure, loose *regexp.Regexp
}

func anyOf(patterns ...string) *regexp.Regexp {
	return regexp.MustCompile("^(" + strings.Join(patterns, "|") + ")$")
}

const (
	howMany = `((n|nb|nbr|nr|no|num|number|count|cnt)(of)?)`
	units   = `(years?|yrs?|months?|days?)`
)

var (
	// "Claim number" and "policy no" are identifiers, so only some words may follow.
	claimsRole = role{"claims", "the number of claims",
		anyOf(howMany+`(claims?|clms?|accidents?)`, `(claims?|clms?|accidents?)(n|nb|count|counts|cnt)`, `claims(no|nr|num|number)?`, `accidents`,
			`antskad|antalskador`, `(nb|nbre|nombre)(de)?sin(istres?)?|sinistres`, `schadenanzahl|schadenzahl|anzahl(der)?scha(e?)den|schaeden`,
			`(n|num|numero)?(de|di)?(siniestros|sinistri|sinistros)`, `liczbaszkod`),
		anyOf(`claim|clm|k|totalclaims|claimsperpolicy|claimnum|schaden`)}
	exposureRole = role{"exposure", "the exposure",
		anyOf(`(earned|total)?(exposures?|expos?|exposition|duration)((in)?`+units+`)?`, units+`(of)?(exposure|exposed|insured|atrisk|inforce|oncover|covered)`,
			`expweights?`, `(policy|car|vehicle|risk|insured|earned)(years|months|days)`, `timeatrisk|jahreseinheiten|esposizione|exposicion|ekspozycja`),
		anyOf(howMany+`?(years|months|days)`, `insured|exp`)}
	policiesRole = role{"policies", "the number of policies",
		anyOf(howMany+`?(policies|policyholders)`, howMany+`(policy|pol|drivers|contracts|insureds|risks)`, `(policy|policies|pol)(count|cnt)`,
			`(nb|nombre)(de)?(polices|contrats)|polices|polizas|polizze|(anzahl)?(policen|vertra(e?)ge)`),
		anyOf(`(observed)?(frequency|frequencies|freq)`, `n|nk|count|counts|number|observed|obs|drivers|contracts|insureds|risks|weights?|anzahl|effectifs?`)}
	policyRole = role{"policy", "the policy's identifier",
		anyOf(`(policy|pol|contract|police)(id|no|nr|num|number|ref|key)`, `id(policy|pol|contract|police)`, `policy|numpol`),
		anyOf(`(driver|customer|client|policyholder|insured)(id|no|nr|num|number)`, `id(driver|customer|client)?`, `driver|customer|client|policyholder|contract`)}
	yearRole = role{"year", "the year",
		anyOf(`(calendar|cal|policy|pol|underwriting|uw|accident|exposure|observation)?year`, `annee|jahr|anno|ano|rok`),
		anyOf(`yr|period|exercice`)}
)

// names reports whether a heading is one of the role's sure or loose names.
func (r role) names(heading string, pattern *regexp.Regexp) bool {
	if !pattern.MatchString(notation.Stem(heading)) {
		return false
	}
	// "Claims (€)" and "Claims (amount)" are money.
	return r.option != claimsRole.option || !strings.ContainsAny(heading, "€$£") &&
		!slices.ContainsFunc(notation.Words(heading), func(w string) bool { return money.MatchString(w) })
}

var money = anyOf(`amounts?|costs?|paid|incurred|eur|usd|gbp|chf`)

func (r role) fits(heading string) bool { return r.names(heading, r.sure) || r.names(heading, r.loose) }

// NamesClaims reports whether a heading is a usual one for the number of claims.
func NamesClaims(heading string) bool { return claimsRole.fits(heading) }

// NamesPolicies reports whether a heading is a usual one for the number of policies.
func NamesPolicies(heading string) bool { return policiesRole.fits(heading) }

// NamesExposure reports whether a heading is a usual one for the exposure.
func NamesExposure(heading string) bool { return exposureRole.fits(heading) }

// NamesPolicy reports whether a heading is a usual one for a policy's identifier.
func NamesPolicy(heading string) bool { return policyRole.fits(heading) }

// Unit is "days", "months" or "years" if the heading says so, and otherwise "".
func Unit(heading string) string {
	switch key := notation.Key(heading); {
	case strings.Contains(key, "day"), strings.HasSuffix(key, "jours"), strings.HasSuffix(key, "tage"):
		return "days"
	case strings.Contains(key, "month"), strings.HasSuffix(key, "mois"), strings.HasSuffix(key, "monate"):
		return "months"
	case strings.Contains(key, "year"), strings.HasSuffix(key, "yrs"):
		return "years"
	}
	return ""
}
