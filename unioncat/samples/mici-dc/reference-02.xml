<?xml version="1.0" encoding="big5"?>
<reference>
  <title>Chinese Pottery and Porcelain</title>
  <creator>R. L. Hobson</creator>
  <type>書籍</type>
  <pubTime>1915</pubTime>
  <pubPlace>London</pubPlace>
  <publisher>Cassell</publisher>
  <language>英文</language>
  <abstract>A survey in two volumes, from early pottery to the wares of the Qing.</abstract>
  <keyword>陶瓷；汝窯；景德鎮</keyword>
  <notes>範例資料：編號與著錄細節僅供示範。</notes>
</reference>
