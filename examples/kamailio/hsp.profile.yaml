# Kamailio, from Debian's package kamailio, as the HSP. mmspec starts and stops it.
version: 1
name: Kamailio as HSP
role: hsp
domain: mms.example
sut:
  sip: udp://127.0.0.1:22060
  start: exec kamailio -f "$PWD/hsp.cfg" -DD -E -m 32 -Y "${TMPDIR:-/tmp}"
peers:
  relay:
    sip: udp://127.0.0.1:22070
users:
  pattern: "user{n}"
  password: secret
parameters:
  min-expires: 60s
