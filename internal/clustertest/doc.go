// Package clustertest holds the tests that run brokers, coordinators and workers as real processes
// on loopback. They need Unix signals.
package clustertest
