// Package version names this release of lpsweep.
package version

// String is the version that --version prints and run.json records.
const String = "0.2.0"
