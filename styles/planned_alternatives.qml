<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="alternative">
    <categories>
      <category value="1" symbol="0" label="Alternative 1" render="true"/>
      <category value="2" symbol="1" label="Alternative 2" render="true"/>
      <category value="3" symbol="2" label="Alternative 3" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="170,60,130,255"/>
          <prop k="line_width" v="0.5"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="150,85,0,255"/>
          <prop k="line_width" v="0.5"/>
          <prop k="line_style" v="dash dot"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.5"/>
          <prop k="line_style" v="dot"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
