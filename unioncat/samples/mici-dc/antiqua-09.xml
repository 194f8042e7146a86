<?xml version="1.0" encoding="big5"?>
<antiqua>
  <type>
    <localLevel>文具</localLevel>
  </type>
  <format>
    <media>松花石</media>
    <extent>
      <quantity>一方</quantity>
      <dimension>長 14.2 公分</dimension>
    </extent>
  </format>
  <title>
    <main>清 乾隆 松花石雲龍硯</main>
  </title>
  <description>
    <abstract>
      <briefIntroduction>這筆紀錄故意寫了不存在的年份，紋飾也漏填序號，用來示範校對報表。</briefIntroduction>
    </abstract>
    <decoration>
      <category>雲龍</category>
    </decoration>
    <notes>範例資料：編號與著錄細節僅供示範。</notes>
  </description>
  <subject>
    <subjectDescriptor>
      <function>文房用具</function>
    </subjectDescriptor>
  </subject>
  <date>
    <catalogingDate>2001-09-09</catalogingDate>
    <created>清乾隆六十五年</created>
    <modified>2002-03-15</modified>
  </date>
  <identifier>
    <accessionNumber>範文 000109</accessionNumber>
  </identifier>
  <rights>
    <ownerName>國立故宮博物院器物處</ownerName>
    <ownerCountry>中華民國</ownerCountry>
  </rights>
</antiqua>
