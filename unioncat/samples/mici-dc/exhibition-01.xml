<?xml version="1.0" encoding="big5"?>
<exhibition>
  <exhNo>S2001-04</exhNo>
  <exhChi>尺素寸心：宋人書札展</exhChi>
  <exhW>Letters of the Song Masters</exhW>
  <begDat>2001/04/01</begDat>
  <endDat>2001/06/25</endDat>
  <place>204 展覽室、206 展覽室</place>
  <mDepCd>書畫處</mDepCd>
  <mChief>內部策展人甲</mChief>
  <objectOrWork>宋林逋書山園小梅詩</objectOrWork>
  <objectOrWork>宋蘇軾致友人論茶尺牘</objectOrWork>
  <objectOrWork>宋米芾論硯帖</objectOrWork>
  <subjectOrNature>書法；尺牘</subjectOrNature>
  <descriptionC>從問候、贈茶到品硯，在日常短札裡看宋人的交遊與筆墨。</descriptionC>
  <notes>範例資料：編號與著錄細節僅供示範。</notes>
</exhibition>
