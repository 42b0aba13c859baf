package trace

import "hash/maphash"

// LogOf returns a log of records that have their times already. It numbers them, and marks repeats, in place.
func LogOf(records []Record) *Log {
	type repeat struct {
		from, to Party
		digest   uint64
	}
	seed, seen := maphash.MakeSeed(), make(map[repeat]bool, len(records))
	for i := range records {
		r := &records[i]
		r.Seq = i + 1
		if !r.IsStream() && r.reading().EchoTime() == Forever {
			key := repeat{r.From, r.To, maphash.Bytes(seed, r.Data)}
			r.Repeat, seen[key] = seen[key], true
		}
	}
	log := NewLog()
	log.records = records
	return log
}
