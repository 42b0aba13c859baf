# The open-source MMSC VectorCore, set up as docs/interop.md says.
version: 1
name: VectorCore MMSC
role: relay
domain: mms.example
capabilities: [mm4, mm7-cancel, mm7-replace] # no forwarding, address hiding or deferred delivery
sut:
  http: http://127.0.0.1:28002/mms
  smtp: tcp://127.0.0.1:28025
  mm7: http://127.0.0.1:28007/mm7
peers:
  smsc:
    smpp: tcp://127.0.0.1:28775
    system-id: mmsc
    password: secret
  foreign:
    smtp: tcp://127.0.0.1:28026
    domain: foreign.example
    msisdn: "+1666010{n:4}"
  vasp:
    mm7: http://127.0.0.1:28008/mm7
mm7: # no short code, as it routes no MM to a VASP
  schema: REL-5-MM7-1-2
  vasp-id: acme
  vas-id: weather
  sender: "8888"
  username: acme
  password: secret
  relay: {username: acme, password: secret}
  other: {vasp-id: rival, username: rival, password: secret}
mm4:
  originator-system: "system={domain};party={sender}" # with a mailbox there, it sends no response or report
users:
  pattern: "user{n}"
  msisdn: "+1555010{n:4}"
  invalid: "+15559999999"
parameters:
  timer-lag: 60s
