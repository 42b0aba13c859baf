package mm3steps

import (
	"github.com/mmspec/mmspec/internal/steps"
	"github.com/mmspec/mmspec/internal/wire/mm3"
)

// internetJudgeSteps judge what a relay under test does between MMS and Internet mail, where no rule can.
func internetJudgeSteps() steps.Table {
	return steps.Table{
		steps.Phrase("the relay sends the mail, unless it refuses the MM", call.mailsUnlessRefusing),
		steps.Phrase("the relay sends no mail", call.sendsNoMail),
		steps.Phrase("the mail becomes an MM for {users}", call.comesIn),
		steps.Phrase("the mail has become an MM for {users}, unless the relay refuses it", call.comesInUnlessRefused),
		steps.Phrase("the relay keeps the mail from {user}", call.keepsMailFrom),
		steps.Phrase("the relay turns the mail down with an SMTP error or a DSN", call.refusesMail),
		steps.Phrase("the relay turns the mail down with the status {string}", call.turnsMailDownWith),
		steps.Phrase("the mail server receives a DSN", func(c call) result { return c.receivesReport(mm3.DSN) }),
		steps.Phrase("the mail server has received a DSN", func(c call) result { return steps.Given(c.receivesReport(mm3.DSN), "MM3-2.1.4.1-1") }),
		steps.Phrase("the mail server receives a DSN with the action {string}", call.receivesDSNWith),
		steps.Phrase("the mail server receives no DSN", call.receivesNoDSN),
		steps.Phrase("the mail server receives an MDN", func(c call) result { return c.receivesReport(mm3.MDN) }),
		steps.Phrase("the mail server has received an MDN", func(c call) result { return steps.Given(c.receivesReport(mm3.MDN), "MM3-2.1.4.3-1") }),
		steps.Phrase("that reaches {user} as {a} {message}", call.reportReaches),
		steps.Phrase("that has reached {user} as {a} {message}", call.reportHasReached),
		steps.Phrase("{user} is told of each of {users} in a delivery report", call.isToldOfEach),
		steps.Phrase("{user} is told that the MM could not be delivered", call.isToldOfFailure),
		steps.Phrase("{user} is told that the delivery is indeterminate", call.isToldIndeterminate),
	}
}

// internetSteps make the simulated mail server send a relay under test mail and reports, and UAs write to it.
func internetSteps() steps.Table {
	return steps.Table{
		steps.Phrase("{user} mails {mm} to {users}{mail}", call.mailsContent),
		steps.Phrase("{user} has mailed {mm} to {users}{mail}", call.hasMailed),
		steps.Phrase("{user} mails a signed text to {users}", call.mailsSignedText),
		steps.Phrase("{user} mails an MM to {users} through {int} hosts", call.mailsThroughHosts),
		steps.Phrase("{user} submits an MM to the mailbox {string}", call.submitsToMailbox),
		steps.Phrase("{user} submits a text in UTF-16 to {user}", call.submitsUTF16),
		steps.Phrase("{user}'s mailbox is closed", call.closesMailbox),
		steps.Phrase("the mail server reports {string} for {users}", call.reportsByDSN),
		steps.Phrase("the mail server reports {string} for {user} under another name", call.reportsUnderAlias),
		steps.Phrase("{user}'s mail program reports {string}", call.reportsByMDN),
	}
}
