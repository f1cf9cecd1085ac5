package tex

import "strings"

// An alphabet is a run of Unicode's mathematical letters, which MathML Core uses in place of
// font styles. Each field is where a range starts, or 0 if the alphabet lacks it.
type alphabet struct {
	latin, greek, digits rune
	elsewhere            map[rune]rune // letters that Unicode held before it added the run
}

var (
	roman      = &alphabet{}
	bold       = &alphabet{latin: 0x1D400, greek: 0x1D6A8, digits: 0x1D7CE}
	italic     = &alphabet{latin: 0x1D434, greek: 0x1D6E2, elsewhere: map[rune]rune{'h': 'ℎ', 'ı': '𝚤', 'ȷ': '𝚥'}}
	boldItalic = &alphabet{latin: 0x1D468, greek: 0x1D71C, digits: 0x1D7CE}
	sansSerif  = &alphabet{latin: 0x1D5A0, digits: 0x1D7E2}
	typewriter = &alphabet{latin: 0x1D670, digits: 0x1D7F6}
	script     = &alphabet{latin: 0x1D49C, elsewhere: map[rune]rune{
		'B': 'ℬ', 'E': 'ℰ', 'F': 'ℱ', 'H': 'ℋ', 'I': 'ℐ', 'L': 'ℒ', 'M': 'ℳ', 'R': 'ℛ', 'e': 'ℯ', 'g': 'ℊ', 'o': 'ℴ',
	}}
	fraktur = &alphabet{latin: 0x1D504, elsewhere: map[rune]rune{
		'C': 'ℭ', 'H': 'ℌ', 'I': 'ℑ', 'R': 'ℜ', 'Z': 'ℨ',
	}}
	blackboard = &alphabet{latin: 0x1D538, digits: 0x1D7D8, elsewhere: map[rune]rune{
		'C': 'ℂ', 'H': 'ℍ', 'N': 'ℕ', 'P': 'ℙ', 'Q': 'ℚ', 'R': 'ℝ', 'Z': 'ℤ',
	}}
)

// greekOrder is the order of every Greek run.
const greekOrder = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ"

func isCapitalGreek(r rune) bool { return 'Α' <= r && r <= 'Ω' }

// glyph gives r in the alphabet, or r itself if the alphabet is nil or lacks it.
func (a *alphabet) glyph(r rune) rune {
	switch {
	case a == nil:
	case a.elsewhere[r] != 0:
		return a.elsewhere[r]
	case a.latin != 0 && 'A' <= r && r <= 'Z':
		return a.latin + r - 'A'
	case a.latin != 0 && 'a' <= r && r <= 'z':
		return a.latin + 26 + r - 'a'
	case a.digits != 0 && isDigit(r):
		return a.digits + r - '0'
	case a == boldItalic && isCapitalGreek(r):
		return bold.glyph(r) // TeX keeps capital Greek upright
	case a.greek != 0:
		if before, _, found := strings.Cut(greekOrder, string(r)); found {
			return a.greek + rune(len([]rune(before)))
		}
	}
	return r
}

func inAlphabet(a *alphabet) command {
	return func(p *parser, t token, s scope) (atom, error) {
		s.alphabet = a
		return p.argument(t, s)
	}
}
