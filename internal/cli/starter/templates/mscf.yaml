# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My MSCF # as reports are to call it
role: mscf
domain: mms.example # the home network's domain

sut: # have the MSCF take the peer mmsc.mms.example
  diameter: sctp://127.0.0.1:3868 # tcp:// works too, and fails only the clause on transport
#  origin-host: mscf.mms.example
#  start: ./start-product.sh # runs first, in this folder; what it leaves running is ended with the run

# SCTP needs the kernel's module, or root. docs/mm10.md has the alternatives.
#mm10:
#  carrier: udp # RFC 6951

parameters:
  service-keys: # have the MSCF answer these with 2001, 2002 and 5003
    accept: accept
    modify: modify
    reject: reject

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
