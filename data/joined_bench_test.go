package data_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// largePair has five yearly terms for each driver, from any day of 2020, and a claim in a tenth of the terms.
func largePair(terms int, fleet int) pair {
	r := rand.New(rand.NewPCG(1, 2))
	var book, payments strings.Builder
	book.WriteString("policy,start,end,zone,bonus,premium\n")
	payments.WriteString("policy,claim_id,accident_date,paid\n")
	for driver := range terms / 5 {
		first := time.Date(2020, 1, 1+r.IntN(366), 0, 0, 0, 0, time.UTC)
		zone, class := r.IntN(10), 5
		for year := range 5 {
			start := first.AddDate(year, 0, 0)
			fmt.Fprintf(&book, "%d,%s,%s,%d,%d,%.2f\n", driver/fleet, isoDay(start), isoDay(first.AddDate(year+1, 0, -1)), zone, class, 200+500*r.Float64())
			class = max(0, class-1)
			if day := start.AddDate(0, 0, r.IntN(365)); r.IntN(10) == 0 && day.Year() < 2025 {
				fmt.Fprintf(&payments, "%d,%d,%s,%.2f\n", driver/fleet, payments.Len(), isoDay(day), 2000*r.ExpFloat64())
				class = 5
			}
		}
	}
	return pair{book.String(), payments.String()}
}

// BenchmarkJoinOnServer reports the bytes that travel, and the histories that they hold.
func BenchmarkJoinOnServer(b *testing.B) {
	for _, size := range []struct{ terms, fleet int }{{1e6, 1}, {10e6, 1}, {1e6, 1000}} {
		for name, open := range map[string]func(testing.TB) *database{"PostgreSQL": postgres, "ClickHouse": clickHouse} {
			b.Run(fmt.Sprintf("%s/%d terms, fleets of %d", name, size.terms, size.fleet), func(b *testing.B) {
				d, p := open(b), largePair(size.terms, size.fleet)
				d.load(b, "book", "int date date int int float8", p.terms)
				d.load(b, "book_claims", "int int date float8", p.payments)
				if d.shards == nil {
					d.exec(b, "VACUUM ANALYZE")
				}
				relayed, relay := d.through(b)
				opt := withRegister(d)
				opt.Factors, opt.Until = []string{"zone"}, "2024-12-31"
				for b.Loop() {
					relay.received.Store(0)
					read, err := relayed.query(b, "book", opt)
					must(b, err)
					b.ReportMetric(float64(relay.received.Load())/1e6, "MB")
					b.ReportMetric(float64(len(read.Portfolio.Histories)), "histories")
					b.Log(read.Reading[0], len(p.terms)+len(p.payments), "bytes as CSV")
				}
			})
		}
	}
}
