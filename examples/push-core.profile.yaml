# The simulated HSP as the SIP/IP Core of SIP Push, for "mmspec serve hsp --profile" and "mmspec run --profile".
version: 1
name: the simulated SIP/IP Core
role: hsp
domain: mms.example
capabilities: [sip-push, gruu, reg-event, secured-link] # loopback stands in for IPsec
sut: {sip: "udp://127.0.0.1:25170"}
peers:
  push-sender: {sip: "udp://127.0.0.1:25172", uri: "sip:ppg@mms.example"}
push:
  types: [text/plain, application/octet-stream]
  username: ppg
  password: secret
users: {pattern: "user{n}", password: secret}
