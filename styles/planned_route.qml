<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="0">
  <renderer-v2 type="categorizedSymbol" attr="if(planned = 'pass_by_calc', 'pass', planned)">
    <categories>
      <category value="pass" symbol="0" label="Planned route, passes" render="true"/>
      <category value="unchecked" symbol="1" label="Planned route, not fully checked" render="true"/>
      <category value="fail" symbol="2" label="Planned route, conflicts remain" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="1.4"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="0,70,140,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="vertex"/>
          <symbol name="@0@2" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="circle"/>
              <prop k="color" v="255,255,255,255"/>
              <prop k="outline_color" v="0,70,140,255"/>
              <prop k="outline_width" v="0.35"/>
              <prop k="size" v="1.8"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="1.4"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="vertex"/>
          <symbol name="@1@2" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="circle"/>
              <prop k="color" v="255,255,255,255"/>
              <prop k="outline_color" v="35,35,35,255"/>
              <prop k="outline_width" v="0.35"/>
              <prop k="size" v="1.8"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="255,255,255,255"/>
          <prop k="line_width" v="1.4"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="SimpleLine">
          <prop k="line_color" v="213,94,0,255"/>
          <prop k="line_width" v="0.8"/>
          <prop k="line_style" v="dash dot"/>
          <prop k="capstyle" v="flat"/>
          <prop k="joinstyle" v="round"/>
        </layer>
        <layer class="MarkerLine">
          <prop k="placement" v="vertex"/>
          <symbol name="@2@2" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="circle"/>
              <prop k="color" v="255,255,255,255"/>
              <prop k="outline_color" v="213,94,0,255"/>
              <prop k="outline_width" v="0.35"/>
              <prop k="size" v="1.8"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>
