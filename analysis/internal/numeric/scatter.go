package numeric

// Scatter sums the squared gaps between counts and their means.
type Scatter struct{ squares float64 }

// Add enters the gap that each of some policies has.
func (s *Scatter) Add(policies, gap float64) { s.squares += policies * gap * gap }

// Dispersion is how many times more than Poisson counts of the given total the counts vary. It is at least 1.
func (s Scatter) Dispersion(claims float64) float64 { return max(1, s.squares/claims) }
