<?xml version="1.0" encoding="big5"?>
<reference>
  <title>書林清話</title>
  <creator>葉德輝</creator>
  <type>書籍</type>
  <pubTime>1920</pubTime>
  <pubPlace>長沙</pubPlace>
  <publisher>觀古堂</publisher>
  <language>中文</language>
  <abstract>以筆記體談歷代刻書的源流、版式與書坊。</abstract>
  <keyword>版本；雕版；藏書</keyword>
  <notes>範例資料：編號與著錄細節僅供示範。</notes>
</reference>
