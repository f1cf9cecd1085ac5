package warehouse

import (
	"crypto/sha256"
	"fmt"

	"example.com/meritbook/data/internal/schema"
)

// sampleRows is about the most rows that travel for factors to be picked.
const sampleRows = 250_000

// FetchSample takes the place of Fetch. It brings every column of some of the drivers, and their claims.
func (b *Book) FetchSample() error {
	if b.Plan.Turned {
		return b.Fetch()
	}
	t := b.terms
	fields := t.fields(t.local.All())
	share, err := b.share(fields)
	if err != nil {
		return err
	}
	// Rows are picked by a hash, so that the sample is the same each time.
	picked := func(s *side, identity string) string {
		return allOf(s.kept, fmt.Sprint(s.driver.hash(identity), " % ", share, " = 0"))
	}
	identity := "concat(" + selectList(fields) + ", '')"
	if b.Plan.Has(schema.Policy) {
		identity = t.key(b.Plan.Columns[schema.Policy])
	}
	if _, err := t.fetchGroups(fields, picked(t, identity), sha256.New()); err != nil {
		return err
	}
	if r := b.register; r != nil {
		_, err = r.fetchGroups(r.plainFields(), picked(r.side, r.key(r.plan.Columns[schema.Policy])), sha256.New())
	}
	return err
}

// share is the n for which one driver in n is picked.
func (b *Book) share(fields []field) (int, error) {
	t := b.terms
	var kept int
	from := " FROM " + t.where(t.kept)
	err := t.numbers("SELECT count(*)"+from, &kept)
	if err != nil || kept <= sampleRows {
		return 1, err
	}
	if !b.Plan.Has(schema.Policy) { // equal rows are picked together, which is no sample if most are equal
		many, err := t.exceeds("SELECT count(*)"+from+" GROUP BY "+selectList(fields), sampleRows)
		if !many {
			return 1, err
		}
	}
	return 1 + kept/sampleRows, nil
}

// FetchHeads gives each table a sample of a few rows, to be shown.
func (b *Book) FetchHeads() (err error) {
	const rows = 100
	if b.terms != nil && (b.Plan == nil || !b.Plan.Turned) {
		b.Policies.Sample, err = b.terms.head(b.Policies.All(), rows)
	}
	if err == nil && b.register != nil {
		b.Register.Sample, err = b.register.head(b.Register.All(), rows)
	}
	return err
}
