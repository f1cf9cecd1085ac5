package tex_test

import (
	"fmt"

	"example.com/meritbook/reports/internal/tex"
)

func ExampleMathML() {
	markup, _ := tex.MathML(`\frac{1}{\lambda}`, false)
	fmt.Println(markup)
	_, err := tex.MathML(`\frac{1}{\lamda}`, false)
	fmt.Println(err)
	// Output:
	// <math><mfrac><mn>1</mn><mi>λ</mi></mfrac></math>
	// unknown TeX command \lamda; did you mean \lambda?
}
