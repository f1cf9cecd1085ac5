package numeric

import (
	"cmp"
	"context"
)

// Stopped is why the context has ended. It is nil while work may go on, and for a nil context.
// It is cheap enough to ask once for every thousand operations.
func Stopped(ctx context.Context) error {
	if ctx == nil || ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}

// EachUntil is Each, except that no call starts once the context has ended. Its cause is then the error.
func EachUntil(ctx context.Context, n int, do func(i int) error) error {
	err := Each(n, func(i int) error {
		if err := Stopped(ctx); err != nil {
			return err
		}
		return do(i)
	})
	return cmp.Or(Stopped(ctx), err)
}
