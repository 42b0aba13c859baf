package capture

import "container/list"

// A table is a map of limited size, which gives up the value that has gone unused for longest.
type table[K comparable, V any] struct {
	limit  int
	giveUp func(V)
	byKey  map[K]*list.Element
	byUse  list.List
}

type row[K comparable, V any] struct {
	key   K
	value V
}

func (t *table[K, V]) init(limit int, giveUp func(V)) {
	t.limit, t.giveUp, t.byKey = limit, giveUp, map[K]*list.Element{}
}

func (t *table[K, V]) get(key K) (value V) {
	if e := t.byKey[key]; e != nil {
		t.byUse.MoveToBack(e)
		value = e.Value.(row[K, V]).value
	}
	return value
}

func (t *table[K, V]) put(key K, value V) {
	if t.remove(key); t.byUse.Len() == t.limit {
		t.removeOldest()
	}
	t.byKey[key] = t.byUse.PushBack(row[K, V]{key, value})
}

func (t *table[K, V]) remove(key K) {
	if e := t.byKey[key]; e != nil {
		delete(t.byKey, key)
		t.giveUp(t.byUse.Remove(e).(row[K, V]).value)
	}
}

func (t *table[K, V]) removeOldest() { t.remove(t.byUse.Front().Value.(row[K, V]).key) }

func (t *table[K, V]) clear() {
	for t.byUse.Len() > 0 {
		t.removeOldest()
	}
}
