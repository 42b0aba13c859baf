# The simulated HSP, for "mmspec serve hsp" and "mmspec run --profile".
version: 1
name: the simulated HSP
role: hsp
domain: mms.example
capabilities: [secured-link] # loopback stands in for IPsec
sut:
  sip: udp://127.0.0.1:25060
peers:
  relay:
    sip: udp://127.0.0.1:25062
users:
  pattern: "user{n}"
  password: secret
parameters:
  min-expires: 2s
  nonce-lifetime: 4s
