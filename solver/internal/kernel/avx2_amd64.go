//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT

// setBits holds, for each byte, the positions of its set bits, a byte to each.
//
//nolint:unused // the assembly reads it
var setBits = func() (table [256]uint64) {
	for b := range table {
		for bit := 7; bit >= 0; bit-- {
			if b>>bit&1 != 0 {
				table[b] = table[b]<<8 | uint64(bit)
			}
		}
	}
	return table
}()

// In each of these n is positive, and but for drainAVX2 a multiple of 8.

//go:noescape
func axpyAVX2(y, x *float64, a float64, n int)

//go:noescape
func dotAVX2(x, y *float64, lanes *[8]float64, n int)

//go:noescape
func outsideAVX2(found *int32, x, lower, upper *float64, tolerance float64, n int) int

//go:noescape
func attractiveAVX2(found *int32, d *float64, state *uint8, tolerance float64, n int) int

//go:noescape
func changedAVX2(found *int32, x, unit, old *float64, n int) int

//go:noescape
func primalViolationAVX2(x, lower, upper *float64, state *uint8, n int) float64

//go:noescape
func dualViolationAVX2(d, cost *float64, state *uint8, floor float64, n int) float64

//go:noescape
func primalClosingAVX2(x, lower, upper, dx, dLower, dUpper *float64, sign, tolerance float64, n int) float64

//go:noescape
func dualClosingAVX2(d, dd *float64, state *uint8, sign, tolerance float64, n int) float64

//go:noescape
func nonzeroAVX2(found *int32, x *float64, n int) int

//go:noescape
func drainAVX2(found *int32, marks *uint64, n int) int

//go:noescape
func subtractFromAVX2(y, x *float64, n int)

//go:noescape
func scaleAVX2(y, x, unit *float64, n int) bool
