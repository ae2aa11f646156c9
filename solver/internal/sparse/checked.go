//go:build checked

package sparse

// Checked says that this build tests every index, and the simplex's invariants.
const Checked = true
