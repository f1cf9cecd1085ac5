package fit

import (
	"context"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/mixed"
)

// Fitter makes fits that can be stopped. The package's functions call those of its zero value.
type Fitter struct {
	// Context may be nil. Once it ends, fitting stops with its cause. The methods
	// of a Fit that was made before then stop too, and may give NaN.
	Context context.Context
}

// MaximumLikelihood is [Fitter.MaximumLikelihood] without a context.
func MaximumLikelihood(p *claims.Portfolio, familyName string) (*Fit, error) {
	return Fitter{}.MaximumLikelihood(p, familyName)
}

// HofmannWithFloor is [Fitter.HofmannWithFloor] without a context.
func HofmannWithFloor(p *claims.Portfolio, delta float64) (*Fit, error) {
	return Fitter{}.HofmannWithFloor(p, delta)
}

// NPMLE is [Fitter.NPMLE] without a context.
func NPMLE(p *claims.Portfolio, points int) (*Fit, error) { return Fitter{}.NPMLE(p, points) }

// Moments is [Fitter.Moments] without a context.
func Moments(p *claims.Portfolio, familyName string) (*Fit, error) {
	return Fitter{}.Moments(p, familyName)
}

// Given is [Fitter.Given] without a context.
func Given(p *claims.Portfolio, law mixed.Law) (*Fit, error) { return Fitter{}.Given(p, law) }
