package data_test

import (
	"fmt"
	"log"

	"example.com/meritbook/data"
)

func Example() {
	var env data.Env
	book, err := env.ReadClaims("buhlmann", data.ClaimsOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(book.Shape, book.Portfolio.Policies(), book.Portfolio.Claims())

	system, err := env.ReadSystem("ireland", data.SystemOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(system.Name, system.Premiums, system.Classes[system.Entry])
	// Output:
	// counts 119853 18594
	// Ireland [50 60 70 80 90 100] 6
}
