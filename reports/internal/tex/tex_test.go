package tex

import (
	"errors"
	"regexp"
	"strings"
	"testing"
)

func render(t *testing.T, source string, display bool) string {
	t.Helper()
	markup, err := MathML(source, display)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return markup
}

var (
	anyTag       = regexp.MustCompile(`<[^>]*>`)
	anyAttribute = regexp.MustCompile(` [a-z]+="[^"]*"`)
	adjustment   = regexp.MustCompile(`<mspace></mspace>|</?mpadded>|</?math>`)
	spacedMark   = regexp.MustCompile(`<mo lspace="([^"]*)" rspace="([^"]*)"[^>]*>([^<]*)</mo>`)
	fixedSpace   = regexp.MustCompile(`<mspace width="([^"]*)"></mspace>`)
)

// skeleton leaves the elements that carry meaning.
func skeleton(markup string) string {
	return adjustment.ReplaceAllString(anyAttribute.ReplaceAllString(markup, ""), "")
}

// rhythm leaves the characters, with TeX's thin, medium and thick spaces as ₃, ₄ and ₅.
func rhythm(markup string) string {
	marks := map[string]string{"0.167em": "₃", "0.222em": "₄", "0.278em": "₅"}
	markup = spacedMark.ReplaceAllStringFunc(markup, func(mo string) string {
		m := spacedMark.FindStringSubmatch(mo)
		return marks[m[1]] + m[3] + marks[m[2]]
	})
	markup = fixedSpace.ReplaceAllStringFunc(markup, func(space string) string {
		return marks[fixedSpace.FindStringSubmatch(space)[1]]
	})
	return anyTag.ReplaceAllString(markup, "")
}

func TestSpacesAreTeXs(t *testing.T) {
	for _, c := range [][2]string{
		{`a-b`, `a₄−₄b`},
		{`-x`, `−x`},
		{`a=-b`, `a₅=₅−b`},
		{`(-1,+1)`, `(−1,₃+1)`},
		{`a+`, `a+`},
		{`a\,-b`, `a₃₄−₄b`},
		{`\ln x`, `ln₃x`},
		{`2\ln(x)`, `2₃ln(x)`},
		{`-\ln\ln x`, `−₃ln₃ln₃x`},
		{`\operatorname{Var}X`, `Var₃X`},
		{`E[\Lambda \mid N(t) = k]`, `E[Λ₅∣₅N(t)₅=₅k]`},
		{`e^{-s\Lambda}`, `e−sΛ`},
		{`\pi^*_\ell`, `πℓ∗`},
		{`\sum_{k=0}^{n-1} p`, `∑₃k=0n−1p`},
		{`a:=b`, `a₅:=₅b`},
		{`1{,}000`, `1,000`},
		{`|x|`, `|x|`},
		{`a\left(b\right)c`, `a₃(b)₃c`},
		{`\bigl(-a\bigm|b\bigr)`, `(−a₅|₅b)`},
		{`a\overset{d}{=}b`, `a₅=d₅b`},
		{`a\mathrel{R}b \bmod c`, `a₅R₅b₄mod₄c`},
		{`1,\dots,n`, `1,₃…₃,₃n`},
		{`1+\dots+n`, `1₄+₄⋯₄+₄n`},
		{`\frac{a+b}{c}`, `a+bc`},
		{`\dfrac{a+b}{c}`, `a₄+₄bc`},
		{`λ ≤ Λ − 1`, `λ₅≤₅Λ₄−₄1`},
		{`a\not\in b`, `a₅∉₅b`},
		{`\begin{aligned}a&=b\\&-c\end{aligned}`, `a₅=₅b₄−₄c`},
	} {
		if got := rhythm(render(t, c[0], false)); got != c[1] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[1])
		}
	}
}

func TestStructure(t *testing.T) {
	for _, c := range [][2]string{
		{``, ``},
		{`12.5.`, `<mn>12.5</mn><mi>.</mi>`},
		{`x^23`, `<msup><mi>x</mi><mn>2</mn></msup><mn>3</mn>`},
		{`x^a_n`, `<msubsup><mi>x</mi><mi>n</mi><mi>a</mi></msubsup>`},
		{`x''_a`, `<msubsup><mi>x</mi><mi>a</mi><mtext>′′</mtext></msubsup>`},
		{`x'^2`, `<msup><mi>x</mi><mrow><mtext>′</mtext><mn>2</mn></mrow></msup>`},
		{`{}_t p`, `<msub><mrow></mrow><mi>t</mi></msub><mi>p</mi>`},
		{`\frac12`, `<mfrac><mn>1</mn><mn>2</mn></mfrac>`},
		{`\binom nx`, `<mrow><mo>(</mo><mfrac><mi>n</mi><mi>x</mi></mfrac><mo>)</mo></mrow>`},
		{`\sqrt[3]x`, `<mroot><mi>x</mi><mn>3</mn></mroot>`},
		{`\sum_a`, `<munder><mo>∑</mo><mi>a</mi></munder>`},
		{`\sum\nolimits_a`, `<msub><mo>∑</mo><mi>a</mi></msub>`},
		{`\textstyle\max_a`, `<mstyle><msub><mi>max</mi><mi>a</mi></msub></mstyle>`},
		{`\int_a`, `<msub><mo>∫</mo><mi>a</mi></msub>`},
		{`\int\limits_a`, `<munder><mo>∫</mo><mi>a</mi></munder>`},
		{`\operatorname*{ess}_a`, `<munder><mi>ess</mi><mi>a</mi></munder>`},
		{`\left<a\middle|b\right.`, `<mrow><mo>⟨</mo><mi>a</mi><mo>|</mo><mi>b</mi></mrow>`},
		{`\hat x`, `<mover><mi>x</mi><mo>ˆ</mo></mover>`},
		{`\underbrace{x}_n`, `<munder><munder><mi>x</mi><mo>⏟</mo></munder><mi>n</mi></munder>`},
		{`\text{if $x$ {is}  5\%}`, "<mrow><mtext>if\u00A0</mtext><mi>x</mi><mtext>\u00A0is\u00A05%</mtext></mrow>"},
		{`\text{</math><script>}`, `<mtext>&lt;/math&gt;&lt;script&gt;</mtext>`},
		{`<\&`, `<mo>&lt;</mo><mi>&amp;</mi>`},
		{
			`\begin{matrix}1&2\\3\\\end{matrix}`,
			`<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mn>2</mn></mtd></mtr><mtr><mtd><mn>3</mn></mtd></mtr></mtable>`,
		},
	} {
		if got := skeleton(render(t, c[0], true)); got != c[1] {
			t.Errorf("%s:\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestAlphabets(t *testing.T) {
	for _, c := range [][2]string{
		{`\mathbb{ERZk1}`, `𝔼ℝℤ𝕜𝟙`},
		{`\mathbf{Az09\Omega}`, `𝐀𝐳𝟎𝟗𝛀`},
		{`\mathit{gh\Gamma}`, `𝑔ℎ𝛤`},
		{`\mathcal{LN}`, `ℒ𝒩`},
		{`\boldsymbol{p\alpha\omega\varpi\Sigma}`, `𝒑𝜶𝝎𝝕𝚺`},
		{`\mathfrak{AC}\mathsf{T}\mathtt{x}`, `𝔄ℭ𝖳𝚡`},
		{`\mathbf{a\mathrm{b}c}d`, `𝐚b𝐜d`},
	} {
		if got := anyTag.ReplaceAllString(render(t, c[0], false), ""); got != c[1] {
			t.Errorf("%s: got %s, want %s", c[0], got, c[1])
		}
	}
}

func TestAttributes(t *testing.T) {
	for _, c := range [][2]string{
		{`x`, `<math display="block"><mi>x</mi></math>`},
		{`(`, `<mo stretchy="false">(</mo>`},
		{`\Lambda`, `<mi mathvariant="normal">Λ</mi>`},
		{`\mathrm d`, `<mi mathvariant="normal">d</mi>`},
		{`f`, `<mi>f</mi><mspace width="0.09em">`},
		{`p_0`, `<msub><mpadded depth="0"><mi>p</mi></mpadded>`},
		{`\sqrt{\hat\lambda^2}`, `</msup><mspace height="0.994em">`},
		{`\binom nk`, `linethickness="0"`},
		{`\tfrac12`, `<mstyle displaystyle="false" scriptlevel="0">`},
		{`\Big(`, `minsize="1.75em" maxsize="1.75em"`},
		{`\!`, `margin-left:-0.167em`},
		{`\hspace{5pt}`, `<mspace width="0.5em">`},
		{"a\\\nb", `<mspace width="0.333em">`},
		{`\begin{matrix}a\\[3pt]b\end{matrix}`, `padding:0.5em 0 0 0`},
	} {
		if got := render(t, c[0], true); !strings.Contains(got, c[1]) {
			t.Errorf("%s: %s lacks %s", c[0], got, c[1])
		}
	}
}

// Each source has ‸ where the error should point.
var faults = [][2]string{
	{`λ+‸\lamda`, `unknown TeX command \lamda; did you mean \lambda?`},
	{`‸\includegraphics`, `unknown TeX command \includegraphics`},
	{`‸\q`, `unknown TeX command \q`},
	{`a‸\over b`, `\over is not supported; write \frac{a}{b}`},
	{`5‸%`, `% would start a TeX comment; write \% for a percent sign`},
	{`a‸\`, `the formula ends with a backslash`},
	{`‸☃`, `unknown symbol ☃ (U+2603); put it in \text{…}`},
	{"a‸\xff", `the formula is not valid UTF-8`},
	{"\\text{‸\x00}", `character U+0000 cannot appear in a formula`},
	{`x^‸{2`, `{ has no matching }`},
	{`\text‸{a{b}`, `{ has no matching }`},
	{`x‸}`, `} has no matching {`},
	{`x‸^`, `^ is missing an argument`},
	{`‸\frac{a}`, `\frac is missing an argument`},
	{`x_a‸_b`, `double subscript; use braces to show what it belongs to`},
	{`x^a‸'`, `double superscript; use braces to show what it belongs to`},
	{`x‸\limits`, `\limits must follow an operator such as \sum`},
	{`\sqrt‸[3{x}`, `[ has no matching ]`},
	{`‸\left(x`, `\left has no matching \right`},
	{`x‸\right)`, `\right has no matching \left`},
	{`‸\big x`, `\big needs a delimiter such as (, [, \{ or |, or a full stop for none`},
	{`‸\not x`, `\not needs a relation that has a negated form, such as = or \in`},
	{`a‸\\b`, `\\ separates rows only in an environment such as aligned`},
	{`\text{‸\alpha}`, `\alpha cannot be used in \text; put maths outside it or between $ signs`},
	{`\text{‸$x}`, `$ has no matching $`},
	{`\hspace{‸1km}`, `\hspace needs a length such as 4pt or 0.5em`},
	{`\begin{‸align}`, `unknown TeX environment align; did you mean aligned?`},
	{`‸\begin{cases}a`, `\begin{cases} has no matching \end{cases}`},
	{`\begin{cases}a‸\end{matrix}`, `\begin{cases} is closed by \end{matrix}`},
	{`\begin{cases}a&b‸&c\end{cases}`, `too many columns: there is room for 2`},
	{`\begin{array}{‸c|c}a\end{array}`, `the columns of an array must each be l, c or r`},
	{`\begin{aligned}‸\left(a\\b\right)\end{aligned}`, `\left has no matching \right before \\`},
	{strings.Repeat("{", 50) + "‸" + strings.Repeat("{", 1000), `the formula is nested more than 50 levels deep`},
	{strings.Repeat(`\hat `, 50) + "‸x", `the formula is nested more than 50 levels deep`},
}

func TestErrors(t *testing.T) {
	for _, c := range faults {
		before, after, _ := strings.Cut(c[0], "‸")
		markup, err := MathML(before+after, false)
		var got *Error
		if !errors.As(err, &got) || markup != "" || got.Offset != len(before) || got.Error() != c[1] {
			t.Errorf("%.60q: got %q and %#v, want %q at %d", c[0], markup, err, c[1], len(before))
		}
	}
}

func BenchmarkMathML(b *testing.B) {
	for b.Loop() {
		if _, err := MathML(`E[\Lambda \mid N(t) = k] = \frac{k+1}{t} \frac{\Pi(k+1, t)}{\Pi(k, t)}`, true); err != nil {
			b.Fatal(err)
		}
	}
}
