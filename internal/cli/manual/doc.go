// Package manual has the tests that write the generated pages of docs/, and fail when one is stale.
// "make snapshots" writes them anew.
package manual
