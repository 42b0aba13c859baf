// Package interop tests mmspec against programs that others wrote. Its tests have the build tag interop,
// and fail if a program is missing: "make interop" runs them, and docs/interop.md lists the packages.
package interop
