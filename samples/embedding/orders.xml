<orders>
  <order customer="mill">
    <line part="bolt" count="100"/>
    <line part="gear" count="6"/>
  </order>
  <order customer="dock">
    <line part="spring" count="12"/>
    <line part="gear" count="4"/>
    <line part="bolt" count="150"/>
  </order>
</orders>
