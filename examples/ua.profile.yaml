# The simulated UA, for "mmspec serve ua" and "mmspec run --profile".
version: 1
name: the simulated UA
role: ua
domain: mms.example
capabilities: [secured-link, forwarding, address-hiding, read-report, # loopback stands in for IPsec
  mmbox, mm-delete, mm-cancel, reply-charging, applications, drm]
sut:
  sip: udp://127.0.0.1:25080
peers:
  hsp:
    sip: udp://127.0.0.1:25082
users:
  pattern: "user{n}"
  password: secret
names:
  handset.mms.example: 127.0.0.1
parameters:
  congestion-retry: 3s
hooks:
  http: http://127.0.0.1:25089/hooks
