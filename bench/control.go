package bench

import "time"

// controlText and the loop below are the control workload. Stored runs are
// compared through its speed, so neither may ever change.
var controlText = func() (text [16 << 10]byte) {
	for i := range text {
		text[i] = byte(i * i >> 3)
	}
	return text
}()

var controlSum uint64

// timeControl returns the nanoseconds that the control workload takes now. Like
// a search, it keeps several execution units busy, so it slows with the clock
// and with a neighbour on the same core.
func timeControl() float64 {
	start := time.Now()
	var a, b, c, d uint64
	for range 128 {
		for i := 0; i <= len(controlText)-4; i += 4 {
			a = a*3 + uint64(controlText[i])
			b = b*5 + uint64(controlText[i+1])
			c = c*9 + uint64(controlText[i+2])
			d = d*3 ^ uint64(controlText[i+3])
		}
	}
	controlSum += a + b + c + d
	return float64(max(1, time.Since(start)))
}
