<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="class">
    <categories>
      <category value="river" symbol="0" label="River" render="true"/>
      <category value="railway" symbol="1" label="Railway" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="60,140,210,255"/>
          <prop k="line_width" v="0.6"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="70,70,70,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="0.4"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
