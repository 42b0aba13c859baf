# The simulated relay, for "mmspec serve relay" and "mmspec run --profile".
version: 1
name: the simulated relay
role: relay
domain: mms.example
capabilities: [secured-link, service-termination] # loopback stands in for IPsec
sut:
  sip: udp://127.0.0.1:25070
peers:
  hsp:
    sip: udp://127.0.0.1:25072
users:
  pattern: "user{n}"
  invalid: nobody
hooks:
  http: http://127.0.0.1:25079/hooks
