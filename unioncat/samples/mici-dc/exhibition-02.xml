<?xml version="1.0" encoding="big5"?>
<exhibition>
  <exhNo>S2002-01</exhNo>
  <exhChi>天青與釉彩：歷代官窯展</exhChi>
  <exhW>Imperial Kilns through the Ages</exhW>
  <begDat>2002/01/10</begDat>
  <endDat>2002/04/10</endDat>
  <place>302 展覽室</place>
  <mDepCd>器物處</mDepCd>
  <objectOrWork>北宋 汝窯 天青釉洗</objectOrWork>
  <objectOrWork>明 宣德 青花纏枝蓮紋碗</objectOrWork>
  <subjectOrNature>陶瓷；官窯</subjectOrNature>
  <descriptionC>由單色釉到青花，並陳宋明兩代宮廷用瓷。</descriptionC>
  <notes>範例資料：編號與著錄細節僅供示範。</notes>
</exhibition>
