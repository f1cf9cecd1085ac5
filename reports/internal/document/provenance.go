package document

// Provenance is the closing section: what the report was made from, and by what.
func (d *Document) Provenance(versions string) []Block {
	literal := func(text string) *Inline { return &Inline{Style: Literal, Text: text} }
	list := &List{}
	add := func(words ...*Inline) { list.Items = append(list.Items, []Block{&Paragraph{Text: words}}) }
	for _, in := range d.Inputs {
		credit := ""
		if in.Credit != "" {
			credit = " " + in.Credit
		}
		add(&Inline{Style: Strong, Children: Words(in.Name)}, &Inline{Text: ", SHA-256 "}, literal(in.SHA256[:min(16, len(in.SHA256))]+"…"), &Inline{Text: "." + credit})
	}
	for _, p := range d.Params {
		add(&Inline{Text: "Parameter "}, literal(p.Name+" = "+p.JSON))
	}
	for _, s := range d.Seeds {
		add(&Inline{Text: "Seed " + s.JSON + " for "}, literal(s.Name))
	}
	return []Block{&Heading{Level: 2, ID: "inputs-and-versions", Text: Words("Inputs and versions")}, list, &Paragraph{Text: Words(versions)}}
}
