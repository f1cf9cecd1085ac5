package tex

// A command parses what follows its own token t.
type command func(p *parser, t token, s scope) (atom, error)

var commands map[string]command

// The table is filled in init because its entries call the parser, which reads it.
func init() {
	commands = map[string]command{
		`\frac`:   fraction,
		`\dfrac`:  styled(displayStyle, fraction),
		`\tfrac`:  styled(textStyle, fraction),
		`\binom`:  binomial,
		`\dbinom`: styled(displayStyle, binomial),
		`\tbinom`: styled(textStyle, binomial),
		`\sqrt`:   radical,

		`\displaystyle`: styled(displayStyle, restOfGroup),
		`\textstyle`:    styled(textStyle, restOfGroup),
		`\scriptstyle`:  styled(scriptStyle, restOfGroup),

		`\mathrm`:     inAlphabet(roman),
		`\mathbf`:     inAlphabet(bold),
		`\mathit`:     inAlphabet(italic),
		`\mathbb`:     inAlphabet(blackboard),
		`\mathcal`:    inAlphabet(script),
		`\mathscr`:    inAlphabet(script),
		`\mathfrak`:   inAlphabet(fraktur),
		`\mathsf`:     inAlphabet(sansSerif),
		`\mathtt`:     inAlphabet(typewriter),
		`\boldsymbol`: inAlphabet(boldItalic),
		`\bm`:         inAlphabet(boldItalic),

		`\text`:   prose(roman),
		`\textrm`: prose(roman),
		`\mbox`:   prose(roman),
		`\textbf`: prose(bold),
		`\textit`: prose(italic),
		`\tag`:    equationNumber,

		`\operatorname`: operatorName,
		`\mathop`:       asClass(large),
		`\mathbin`:      asClass(infix),
		`\mathrel`:      asClass(relation),
		`\bmod`:         binaryModulo,
		`\pmod`:         bracketedModulo,
		`\not`:          negated,
		`\dots`:         dots,
		`\hspace`:       horizontalSpace,
		`\phantom`:      phantom,

		`\hat`:       accent("ˆ"),
		`\tilde`:     accent("˜"),
		`\bar`:       accent("¯"),
		`\breve`:     accent("˘"),
		`\dot`:       accent("˙"),
		`\ddot`:      accent("¨"),
		`\mathring`:  accent("˚"),
		`\check`:     accent("ˇ"),
		`\vec`:       wideAccent("\u20D7"),
		`\widehat`:   wideAccent("\u0302"),
		`\widetilde`: wideTilde,

		`\overline`:  ruled("border-top:" + rule + ";padding-top:0.12em"),
		`\underline`: ruled("border-bottom:" + rule + ";padding-bottom:0.12em"),
		`\angl`:      ruled("border-top:" + rule + ";border-right:" + rule + ";padding:0.12em 0.1em 0.05em 0"),
		`\boxed`:     ruled("border:" + rule + ";padding:0.3em"),

		`\overbrace`:   brace("mover", "⏞"),
		`\underbrace`:  brace("munder", "⏟"),
		`\overset`:     stacked("mover"),
		`\stackrel`:    stacked("mover"),
		`\underset`:    stacked("munder"),
		`\xrightarrow`: labelledArrow,

		`\left`:     fenced,
		`\begin`:    environment,
		`\substack`: substack,
	}
	for size, name := range bigNames {
		for suffix, class := range map[string]class{"": ordinary, "l": opening, "r": closing, "m": relation} {
			commands[name+suffix] = big(size, class)
		}
	}
}
