package data_test

import "testing"

func TestASumOfColumnsHidesNoInvalidCount(t *testing.T) {
	for row, want := range map[string]string{"-1,1": "has -1", "1,-1": "has -1", "0.5,0.5": "has 0.5"} {
		env := folder(t, "glass,theft,exposure\n0,0,1\n1,0,1\n"+row+",1\n")
		_, err := env.ReadClaims("f.csv", options{ClaimsColumns: []string{"glass", "theft"}})
		if err == nil {
			t.Fatalf("%s was read as a number of claims", row)
		}
		holds(t, err.Error(), "f.csv:4: |"+want)
	}
}
