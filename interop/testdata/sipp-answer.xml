<?xml version="1.0" encoding="UTF-8" ?>
<!-- Answers any request with 200. -->
<scenario name="answer">
  <recv request=".*" regexp_match="true"/>
  <send><![CDATA[
SIP/2.0 200 OK
[last_Via:]
[last_From:]
[last_To:];tag=[pid]
[last_Call-ID:]
[last_CSeq:]
Content-Length: 0

]]></send>
</scenario>
