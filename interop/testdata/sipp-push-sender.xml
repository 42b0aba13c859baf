<?xml version="1.0" encoding="UTF-8" ?>
<!-- Pushes the file "content", whatever its size, and answers a challenge. The test gives the keys applications and type. -->
<scenario name="push sender">
  <send retrans="500"><![CDATA[
MESSAGE sip:[service]@mms.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:ppg@mms.example>;tag=[pid]
To: <sip:[service]@mms.example>
Call-ID: [call_id]
CSeq: 1 MESSAGE
a: *;+g.oma.pusheventapp="[applications]";require
P-Asserted-Identity: <sip:ppg@mms.example>
Content-Type: [type]
Content-Length: [len]

[file name="content"]]]></send>
  <recv response="200" optional="true" next="done"/>
  <recv response="407" auth="true"/>
  <send retrans="500"><![CDATA[
MESSAGE sip:[service]@mms.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:ppg@mms.example>;tag=[pid]
To: <sip:[service]@mms.example>
Call-ID: [call_id]
CSeq: 2 MESSAGE
a: *;+g.oma.pusheventapp="[applications]";require
P-Asserted-Identity: <sip:ppg@mms.example>
[authentication username=ppg password=secret]
Content-Type: [type]
Content-Length: [len]

[file name="content"]]]></send>
  <recv response="200"/>
  <label id="done"/>
</scenario>
