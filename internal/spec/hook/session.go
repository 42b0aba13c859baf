package hook

// Withdraw has a push sender cancel the INVITE that is under way.
const Withdraw Action = "withdraw"

// FilePrefix starts the name of each file that a part's Path names.
const FilePrefix = "mmspec-push-"

// Reports says what a sender is to ask its MSRP peer for. The empty value leaves that to the sender.
type Reports string

// The kinds of report.
const (
	SuccessReports Reports = "success" // Success-Report: yes
	NoReports      Reports = "none"    // Failure-Report: no
)

// SessionFields are the fields of a push that only session mode uses.
type SessionFields struct {
	Attachment  bool    `json:"attachment,omitempty"` // the content is not to be rendered unless the user asks
	Description string  `json:"description,omitempty"`
	Reports     Reports `json:"reports,omitempty"`
}

func (f SessionFields) details() [][2]string {
	details := [][2]string{{"description", f.Description}, {"MSRP reports", string(f.Reports)}}
	if f.Attachment {
		details = append(details, [2]string{"disposition", "attachment"})
	}
	return details
}
