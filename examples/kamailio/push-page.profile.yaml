# Kamailio, from Debian's package kamailio, as the SIP/IP Core of SIP Push. mmspec starts and stops it.
version: 1
name: Kamailio as SIP/IP Core
role: hsp
domain: mms.example
capabilities: [sip-push, gruu, secured-link] # loopback stands in for IPsec
sut:
  sip: udp://127.0.0.1:22160
  start: exec kamailio -f "$PWD/push-page.cfg" -DD -E -m 32 -Y "${TMPDIR:-/tmp}"
peers:
  push-sender: {sip: "udp://127.0.0.1:22170", uri: "sip:ppg@mms.example"}
push:
  types: [text/plain, application/octet-stream]
  username: ppg
  password: secret
users: {pattern: "user{n}", password: secret}
