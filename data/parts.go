package data

import (
	"crypto/sha256"
	"fmt"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// parts is the files of one table: one, or all those of a folder or a pattern.
type parts struct {
	env   Env
	name  string
	opt   source.Options
	files []source.File
	first *opened

	inputs []Input // of those that have been read
	notes  fault.Notes
}

// openParts opens the first file.
func (e Env) openParts(name string, s shelf, opt source.Options) (*parts, error) {
	p := &parts{env: e, name: name, opt: opt, files: []source.File{{Name: name}}}
	entry, bundled := s.entries[name]
	p.notes.Warnings = entry.caveats
	if !bundled && name != "-" {
		var passed []string
		var err error
		if p.files, passed, err = source.Files(e.Dir, name); err != nil {
			return nil, fault.InFile(name, err)
		}
		if passed != nil {
			p.notes.Warn("The folder's %s not read: %s.",
				fault.Agreeing(len(passed), "other file was", "other files were"), fault.QuoteList(passed, "and"))
		}
	}
	if p.files[0].Name != name {
		s = shelf{}
	}
	var err error
	p.first, err = p.open(0, s)
	return p, err
}

// served makes the one part of a server's table, or gives nil for none.
func served(name string, table *source.Table) *parts {
	if table == nil {
		return nil
	}
	return &parts{
		name:  name,
		files: []source.File{{Name: name}},
		first: &opened{Table: table, input: Input{Name: name}},
	}
}

func (p *parts) open(i int, s shelf) (*opened, error) {
	o, err := p.env.open(p.files[i].Name, s, p.opt)
	if err == nil {
		o.AddLabels(p.files[i].Labels)
	}
	return o, err
}

func (p *parts) firstName() string { return p.files[0].Name }

func (p *parts) close() {
	if p != nil && p.first != nil {
		p.first.close()
	}
}

// decode reads each file in turn.
func (p *parts) decode(reader *decode.Reader, plan *schema.Plan) error {
	if err := p.decodeFile(reader, p.first, plan); err != nil {
		return err
	}
	for i := 1; i < len(p.files); i++ {
		o, err := p.open(i, shelf{})
		if err != nil {
			return err
		}
		own, err := plan.Next(o.Table, o.input.Name)
		if err == nil {
			o.Sample = nil
			err = p.decodeFile(reader, o, own)
		}
		o.close()
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *parts) decodeFile(reader *decode.Reader, o *opened, plan *schema.Plan) error {
	if err := reader.Read(o.Table, plan, o.input.Name); err != nil {
		return err
	}
	if o.raw == nil { // a server's table
		return nil
	}
	err := o.finish()
	p.inputs = append(p.inputs, o.input)
	return err
}

// whole stands for all the files.
func (p *parts) whole() Input {
	if len(p.inputs) == 1 && p.inputs[0].Name == p.name {
		return p.inputs[0]
	}
	in := Input{Name: p.name}
	if p.env.Hash {
		hash := sha256.New()
		for _, part := range p.inputs {
			_, _ = fmt.Fprintln(hash, part.SHA256) // a hash takes everything
		}
		in.SHA256 = fmt.Sprintf("%x", hash.Sum(nil))
	}
	return in
}
