<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="verdict" symbollevels="1">
    <categories>
      <category value="fail" label="Fail" symbol="0" render="true"/>
      <category value="unchecked" label="Unchecked" symbol="1" render="true"/>
      <category value="pass" label="Pass" symbol="2" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="255,255,255,200"/><prop k="outline_color" v="213,94,0,255"/><prop k="outline_width" v="0.5"/>
        </layer>
        <layer class="CentroidFill">
          <prop k="point_on_surface" v="1"/>
          <symbol name="@0@1" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="triangle"/><prop k="color" v="213,94,0,255"/><prop k="outline_color" v="0,0,0,255"/><prop k="size" v="3"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="1" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="255,255,255,200"/><prop k="outline_color" v="240,228,66,255"/><prop k="outline_width" v="0.5"/>
        </layer>
        <layer class="CentroidFill">
          <prop k="point_on_surface" v="1"/>
          <symbol name="@1@1" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="diamond"/><prop k="color" v="240,228,66,255"/><prop k="outline_color" v="0,0,0,255"/><prop k="size" v="3"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
      <symbol name="2" type="fill">
        <layer class="SimpleFill">
          <prop k="color" v="255,255,255,200"/><prop k="outline_color" v="0,114,178,255"/><prop k="outline_width" v="0.5"/>
        </layer>
        <layer class="CentroidFill">
          <prop k="point_on_surface" v="1"/>
          <symbol name="@2@1" type="marker">
            <layer class="SimpleMarker">
              <prop k="name" v="circle"/><prop k="color" v="0,114,178,255"/><prop k="outline_color" v="0,0,0,255"/><prop k="size" v="3"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style isExpression="1" fontFamily="Noto Sans CJK SC" fontSize="9" textColor="0,0,0,255"
        fieldName="if(verdict = 'pass', NULL, concat(name, '\n' || round(e_kv_m, 2) || ' kV/m', ', ' || round(b_ut, 1) || ' µT'))">
        <text-buffer bufferDraw="1" bufferSize="1.4" bufferNoFill="0" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="0" dist="4"/>
    </settings>
  </labeling>
</qgis>
