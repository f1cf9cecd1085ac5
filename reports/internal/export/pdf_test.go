package export

import "testing"

func TestTwoPrintsOfOnePageAreTheSame(t *testing.T) {
	const want = "<<                      >> /ID (node00000002) /ID (node00000001) /Headers [(node00000001) (node00000002)]"
	for _, printed := range []string{
		"<</ModDate (D:20260101) >> /ID (node00000045) /ID (node00000041) /Headers [(node00000041) (node00000045)]",
		"<</ModDate (D:20260102) >> /ID (node00000044) /ID (node00000040) /Headers [(node00000040) (node00000044)]",
	} {
		if got := string(steady([]byte(printed))); got != want || len(got) != len(printed) {
			t.Errorf("%q gives %q", printed, got)
		}
	}
}
