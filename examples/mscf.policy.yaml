# For "mmspec serve mscf --policy". The first rule that holds decides; if none does, the answer is 2001.
version: 1
rules:
  - when: ["Initial-Recipient-Address/Recipient-Address: To:+1900*"]
    answer: ["Result-Code: 5003", "Status/Status-Code: 225", "Status/Status-Text: Premium numbers are barred"]
  - when: ["Service-Key: modify"]
    answer: ["Result-Code: 2002", "Result-Recipient-Address/Routeing-Address: To:+12025550199/TYPE=PLMN", "Billing-Information: tariff 7"]
  - when: ["Service-Key: slow"]
    delay: 2s
  - when: ["Service-Key: dead"]
    silent: true
