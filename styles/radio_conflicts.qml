<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="verdict">
    <categories>
      <category value="fail" symbol="0" label="Route in conflict" render="true"/>
      <category value="unchecked" symbol="1" label="Route in a zone, unchecked" render="true"/>
      <category value="pass_by_calc" symbol="2" label="Route in a zone, passes by calculation" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="213,94,0,255"/>
          <prop k="line_width" v="1.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="240,228,66,255"/>
          <prop k="line_width" v="1.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="86,180,233,255"/>
          <prop k="line_width" v="1.4"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
