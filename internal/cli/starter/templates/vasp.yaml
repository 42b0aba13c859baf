# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My VASP # as reports are to call it
role: vasp
domain: mms.example # the home network's domain
capabilities: [] # any of mm7-cancel, mm7-replace, mm7-extended

sut:
  mm7: http://127.0.0.1:8008/mm7 # where the VASP takes deliveries and reports
#  start: ./start-product.sh # runs first, in this folder; what it leaves running is ended with the run

peers: # where mmspec listens
  relay:
    mm7: http://127.0.0.1:8007/mm7 # make this the VASP's MMSC URL

mm7: # docs/mm7.md has the rest
  vasp-id: acme
  short-code: "8888" # the VASP's address
#  username: acme # what the VASP logs in with
#  password: secret
#  relay: {username: mmsc, password: secret} # what the VASP asks of the relay

users:
  pattern: "user{n}"
  msisdn: "+1555{n:7}" # the numbers that MMs come from and go to

# A VASP submits only when it is told to, so half of its scenarios need hooks. docs/hooks.md has the protocol.
#hooks:
#  http: http://127.0.0.1:9000/ # or command: ./adapter, or prompt: true for a person

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
