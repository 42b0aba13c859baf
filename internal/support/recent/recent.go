// Package recent bounds a list by forgetting its oldest items.
package recent

// Add appends an item, and returns at most the latest limit of them.
func Add[T any](items []T, item T, limit int) []T {
	return append(items[max(0, len(items)+1-limit):], item)
}
