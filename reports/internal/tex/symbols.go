package tex

// named holds the commands that stand for one character.
var named = map[class]map[string]rune{
	ordinary: {
		`\alpha`: 'α', `\beta`: 'β', `\gamma`: 'γ', `\delta`: 'δ', `\epsilon`: 'ϵ', `\varepsilon`: 'ε',
		`\zeta`: 'ζ', `\eta`: 'η', `\theta`: 'θ', `\vartheta`: 'ϑ', `\iota`: 'ι', `\kappa`: 'κ',
		`\varkappa`: 'ϰ', `\lambda`: 'λ', `\mu`: 'μ', `\nu`: 'ν', `\xi`: 'ξ', `\omicron`: 'ο',
		`\pi`: 'π', `\varpi`: 'ϖ', `\rho`: 'ρ', `\varrho`: 'ϱ', `\sigma`: 'σ', `\varsigma`: 'ς',
		`\tau`: 'τ', `\upsilon`: 'υ', `\phi`: 'ϕ', `\varphi`: 'φ', `\chi`: 'χ', `\psi`: 'ψ',
		`\omega`: 'ω', `\Gamma`: 'Γ', `\Delta`: 'Δ', `\Theta`: 'Θ', `\Lambda`: 'Λ', `\Xi`: 'Ξ',
		`\Pi`: 'Π', `\Sigma`: 'Σ', `\Upsilon`: 'Υ', `\Phi`: 'Φ', `\Psi`: 'Ψ', `\Omega`: 'Ω',
		`\ell`: 'ℓ', `\imath`: 'ı', `\jmath`: 'ȷ', `\partial`: '∂', `\nabla`: '∇', `\infty`: '∞',
		`\forall`: '∀', `\exists`: '∃', `\nexists`: '∄', `\neg`: '¬', `\emptyset`: '∅',
		`\varnothing`: '∅', `\top`: '⊤', `\bot`: '⊥', `\Re`: 'ℜ', `\Im`: 'ℑ', `\aleph`: 'ℵ',
		`\prime`: '′', `\square`: '□', `\blacksquare`: '∎', `\triangle`: '△', `\degree`: '°',
		`\vdots`: '⋮', `\vert`: '|', `\Vert`: '‖', `\|`: '‖', `\backslash`: '\\', `\%`: '%', `\$`: '$',
		`\#`: '#', `\&`: '&', `\_`: '_', `\pounds`: '£', `\euro`: '€', `\permil`: '‰',
	},
	infix: {
		`\pm`: '±', `\mp`: '∓', `\times`: '×', `\div`: '÷', `\cdot`: '⋅', `\ast`: '∗', `\star`: '⋆',
		`\circ`: '∘', `\bullet`: '∙', `\cap`: '∩', `\cup`: '∪', `\setminus`: '∖', `\wedge`: '∧',
		`\land`: '∧', `\vee`: '∨', `\lor`: '∨', `\oplus`: '⊕', `\ominus`: '⊖', `\otimes`: '⊗',
		`\odot`: '⊙', `\dagger`: '†',
	},
	relation: {
		`\le`: '≤', `\leq`: '≤', `\ge`: '≥', `\geq`: '≥', `\leqslant`: '⩽', `\geqslant`: '⩾',
		`\ne`: '≠', `\neq`: '≠', `\lt`: '<', `\gt`: '>', `\ll`: '≪', `\gg`: '≫', `\approx`: '≈',
		`\sim`: '∼', `\simeq`: '≃', `\cong`: '≅', `\equiv`: '≡', `\propto`: '∝', `\asymp`: '≍',
		`\doteq`: '≐', `\triangleq`: '≜', `\coloneqq`: '≔', `\lesssim`: '≲', `\gtrsim`: '≳',
		`\prec`: '≺', `\succ`: '≻', `\preceq`: '⪯', `\succeq`: '⪰', `\in`: '∈', `\notin`: '∉',
		`\ni`: '∋', `\subset`: '⊂', `\supset`: '⊃', `\subseteq`: '⊆', `\supseteq`: '⊇', `\mid`: '∣',
		`\nmid`: '∤', `\parallel`: '∥', `\perp`: '⟂', `\to`: '→', `\rightarrow`: '→', `\gets`: '←',
		`\leftarrow`: '←', `\leftrightarrow`: '↔', `\Rightarrow`: '⇒', `\Leftarrow`: '⇐',
		`\Leftrightarrow`: '⇔', `\longrightarrow`: '⟶', `\longleftarrow`: '⟵', `\Longrightarrow`: '⟹',
		`\Longleftarrow`: '⟸', `\Longleftrightarrow`: '⟺', `\implies`: '⟹', `\iff`: '⟺', `\mapsto`: '↦',
		`\longmapsto`: '⟼', `\uparrow`: '↑', `\downarrow`: '↓', `\nearrow`: '↗', `\searrow`: '↘',
		`\rightsquigarrow`: '⇝',
		`\therefore`:       '∴', `\because`: '∵',
	},
	opening: {
		`\{`: '{', `\lbrace`: '{', `\lbrack`: '[', `\langle`: '⟨', `\lfloor`: '⌊', `\lceil`: '⌈',
		`\lvert`: '|', `\lVert`: '‖',
	},
	closing: {
		`\}`: '}', `\rbrace`: '}', `\rbrack`: ']', `\rangle`: '⟩', `\rfloor`: '⌋', `\rceil`: '⌉',
		`\rvert`: '|', `\rVert`: '‖',
	},
	punctuation: {
		`\colon`: ':',
	},
	inner: {
		`\ldots`: '…', `\cdots`: '⋯', `\ddots`: '⋱',
	},
	large: {
		`\sum`: '∑', `\prod`: '∏', `\bigcup`: '⋃', `\bigcap`: '⋂', `\bigvee`: '⋁', `\bigwedge`: '⋀',
		`\bigoplus`: '⨁', `\bigotimes`: '⨂', `\int`: '∫', `\iint`: '∬', `\iiint`: '∭', `\oint`: '∮',
	},
}

// keyboard holds the characters that no command stands for, or that mean something else when typed.
var keyboard = map[string]symbol{
	"+": {infix, '+'}, "-": {infix, '−'}, "−": {infix, '−'}, "*": {infix, '∗'}, "·": {infix, '⋅'},
	"=": {relation, '='}, ":": {relation, ':'}, ",": {punctuation, ','}, ";": {punctuation, ';'},
	"(": {opening, '('}, "[": {opening, '['}, ")": {closing, ')'}, "]": {closing, ']'},
	"!": {closing, '!'}, "?": {closing, '?'}, ".": {ordinary, '.'}, "/": {ordinary, '/'},
	"|": {ordinary, '|'}, "‖": {ordinary, '‖'}, "@": {ordinary, '@'}, "µ": {ordinary, 'μ'},
}

// functions holds the names that are set upright.
var functions = map[string]placement{
	`\exp`: never, `\ln`: never, `\log`: never, `\lg`: never, `\arg`: never, `\deg`: never,
	`\dim`: never, `\ker`: never, `\sin`: never, `\cos`: never, `\tan`: never, `\cot`: never,
	`\sec`: never, `\csc`: never, `\sinh`: never, `\cosh`: never, `\tanh`: never, `\coth`: never,
	`\arcsin`: never, `\arccos`: never, `\arctan`: never,
	`\lim`: inDisplay, `\liminf`: inDisplay, `\limsup`: inDisplay, `\max`: inDisplay, `\min`: inDisplay,
	`\sup`: inDisplay, `\inf`: inDisplay, `\argmax`: inDisplay, `\argmin`: inDisplay,
	`\det`: inDisplay, `\gcd`: inDisplay, `\Pr`: inDisplay,
}

// twoWords holds the functions whose name has a thin space in it.
var twoWords = map[string]string{
	`\liminf`: "lim\u2009inf", `\limsup`: "lim\u2009sup", `\argmax`: "arg\u2009max", `\argmin`: "arg\u2009min",
}

// spaces holds widths in mu.
var spaces = map[string]float64{
	`\,`: 3, `\:`: 4, `\>`: 4, `\;`: 5, `\!`: -3, `\ `: 6, `~`: 6, `\enspace`: 9, `\quad`: 18, `\qquad`: 36,
}

// negations holds what \not makes of a relation. Browsers misplace a combining stroke.
var negations = map[rune]rune{
	'=': '≠', '<': '≮', '>': '≯', '≤': '≰', '≥': '≱', '∼': '≁', '≈': '≉', '≡': '≢', '∈': '∉', '∣': '∤',
	'⊂': '⊄', '⊃': '⊅', '⊆': '⊈', '⊇': '⊉', '→': '↛', '⇒': '⇏',
}
