//go:build !windows

package quiet

import "time"

var origin = time.Now()

// Now returns the time since some fixed moment.
func Now() time.Duration { return time.Since(origin) }
