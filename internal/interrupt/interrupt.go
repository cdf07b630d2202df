// Package interrupt lets a caller give up on work that cannot watch a context itself.
package interrupt

import "context"

// Await returns what work does, or ctx's error as soon as it has one. The work is then left running.
func Await[T any](ctx context.Context, work func() (T, error)) (none T, err error) {
	var result T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
