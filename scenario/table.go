package scenario

import "errors"

func (p *Plan) readTable(path string, family *familyBuilder, columns columnSet) error {
	return errors.New("tables are not read yet")
}

func (p *Plan) fillFromTable(b *Block) error {
	if p.rows == nil {
		return errors.New("scenario: a decoded plan does not hold its table; send blocks with it")
	}
	return p.rows.Read(b.First, b.Len, b.Values, b.Labels)
}
