package warehouse

import "testing"

func TestATableThatSkipsShardsIsKnownByItsDeclaration(t *testing.T) {
	for engine, want := range map[string]bool{
		"Distributed('c', 'db', 't') SETTINGS fsync_after_insert = 0, skip_unavailable_shards = 1": true,
		"Distributed('c', 'db', 't') SETTINGS skip_unavailable_shards = true":                      true,
		"Distributed('c', 'db', 't') SETTINGS skip_unavailable_shards = 0":                         false,
		"Distributed('c', 'db', 't', rand())":                                                      false,
	} {
		if skipsShards().MatchString(engine) != want {
			t.Error(engine)
		}
	}
}
