package tex

import (
	"encoding/xml"
	"errors"
	"strings"
	"testing"
)

// arity gives the children that each element must have, or -1 for any number.
var arity = map[string]int{
	"math": -1, "mrow": -1, "mstyle": -1, "mtable": -1, "mtr": -1, "mtd": -1,
	"mi": 0, "mn": 0, "mo": 0, "mtext": 0, "mspace": 0, "msqrt": 1, "mpadded": 1, "mphantom": 1,
	"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3,
}

type xmlElement struct {
	XMLName  xml.Name
	Children []xmlElement `xml:",any"`
}

func (e xmlElement) check(t *testing.T) {
	if want, ok := arity[e.XMLName.Local]; !ok || want >= 0 && len(e.Children) != want {
		t.Fatalf("<%s> with %d children is not MathML Core", e.XMLName.Local, len(e.Children))
	}
	for _, child := range e.Children {
		child.check(t)
	}
}

func FuzzMathML(f *testing.F) {
	for _, fault := range faults {
		f.Add(strings.Replace(fault[0], "‸", "", 1), false)
	}
	for _, example := range manualExamples(f) {
		f.Add(example, true)
	}
	f.Fuzz(func(t *testing.T, source string, display bool) {
		markup, err := MathML(source, display)
		if err != nil {
			var fault *Error
			if !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > len(source) || fault.Cause == "" {
				t.Fatalf("unusable error %#v", err)
			}
			return
		}
		var root xmlElement
		if err := xml.Unmarshal([]byte(markup), &root); err != nil {
			t.Fatalf("%v in %s", err, markup)
		}
		if strings.Index(markup, "</math>") != len(markup)-len("</math>") {
			t.Fatalf("not one <math> element: %s", markup)
		}
		root.check(t)
	})
}
