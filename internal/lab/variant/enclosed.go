package variant

import "github.com/mmspec/mmspec/internal/wire/mms"

// editEnclosed applies Enclosed to each PDU in the body, and leaves them in a multipart.
func (e *PDUEdit) editEnclosed(pdu *mms.PDU, expand func(string) string) error {
	if e.Enclosed == nil {
		return nil
	}
	all := pdu.Enclosed()
	for i, inner := range all {
		data, err := e.Enclosed.apply(inner, expand)
		if err != nil {
			return err
		}
		all[i], _ = mms.Decode(data)
	}
	if len(all) > 0 {
		pdu.Enclose(all...)
	}
	return nil
}
