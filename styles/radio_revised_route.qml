<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="reroute">
    <categories>
      <category value="fixed" symbol="0" label="Revised route, passes" render="true"/>
      <category value="unchanged" symbol="1" label="Route that needs no change" render="true"/>
      <category value="unchecked" symbol="2" label="Revised route, not fully checked" render="true"/>
      <category value="blocked" symbol="3" label="Revised route, conflicts remain" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="0,158,115,255"/>
          <prop k="line_width" v="0.7"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.5"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="0,158,115,255"/>
          <prop k="line_width" v="0.7"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
      <symbol name="3" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="213,94,0,255"/>
          <prop k="line_width" v="0.7"/>
          <prop k="line_style" v="dash dot"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
