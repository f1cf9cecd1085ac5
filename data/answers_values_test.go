package data_test

import "testing"

func TestASampleThatLacksItsColumnsIsRefused(t *testing.T) {
	// The dates call for a sample of rows, which the stand-in answers with a single cell.
	_, err := queryAt(t, cannedClickHouse(t, "claims\tInt32\nstart\tDate\n", ""), "book", options{})
	refused(t, err, "could not be understood", "")
}
