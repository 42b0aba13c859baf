// Package released has only tests. They hold this version to each release in testdata:
// what programs could use then still works, and what users stored then still opens.
package released
