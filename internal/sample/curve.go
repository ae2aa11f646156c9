package sample

// A curve through the unit cube's cells. Numbering points along it makes any range of numbers a
// compact piece of the cube, in which each point has near neighbours.
const (
	// Window is how many points are numbered along one curve; the next as many take it again.
	Window = 1 << 14
	// CurveDimensions is the most for which it helps. With more, no point is near another.
	CurveDimensions = 8

	cellBits = 9
)

// AlongCurve returns the order in which the curve meets points, given by coordinate.
// A cell's code has one bit for each halving, the dimensions taking turns. The curve visits the
// codes in Gray order, so that one cell differs from the next by one halving.
func AlongCurve(coordinates [][]float64) []int32 {
	place := make([]int32, len(coordinates[0]))
	for bit := range cellBits {
		scale := float64(int(2) << (bit / len(coordinates)))
		for s, u := range coordinates[bit%len(coordinates)] {
			place[s] = place[s]<<1 | (place[s]^int32(u*scale))&1
		}
	}
	var next [1<<cellBits + 1]int32
	for _, cell := range place {
		next[cell+1]++
	}
	for cell := range 1 << cellBits {
		next[cell+1] += next[cell]
	}
	order := make([]int32, len(place))
	for s, cell := range place {
		order[next[cell]] = int32(s)
		next[cell]++
	}
	return order
}
