openapi: 3.1.0
info:
  title: Farfield
  version: 1.0.0
  description: A test lab's record of RF exposure. `{device}` is a device's id or
    its FCC ID.
paths:
  /api/v1/audit/:
    get:
      operationId: audit_list
      description: Only managers see sign-ins, members and tokens.
      summary: Read the audit trail, newest first
      parameters:
      - in: query
        name: actor
        schema:
          type: string
          minLength: 1
        description: A user name.
      - in: query
        name: device
        schema:
          type: string
          minLength: 1
        description: A device's id or FCC ID.
      - in: query
        name: kind
        schema:
          type: array
          items:
            enum:
            - revision
            - upload
            - attachment
            - approval
            - report
            - filing
            - confirmation
            - sign_in
            - member
            - token
            - lab
            type: string
      - in: query
        name: lab
        schema:
          type: string
          minLength: 1
        description: A lab's name.
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      - in: query
        name: since
        schema:
          type: string
          minLength: 1
        description: ISO 8601. A bare date is the start of that day.
      - in: query
        name: until
        schema:
          type: string
          minLength: 1
        description: ISO 8601. A bare date is the end of that day.
      tags:
      - audit
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAuditEventList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/audit.csv:
    get:
      operationId: audit_csv_retrieve
      summary: Download the audit trail
      parameters:
      - in: query
        name: actor
        schema:
          type: string
          minLength: 1
        description: A user name.
      - in: query
        name: device
        schema:
          type: string
          minLength: 1
        description: A device's id or FCC ID.
      - in: query
        name: kind
        schema:
          type: array
          items:
            enum:
            - revision
            - upload
            - attachment
            - approval
            - report
            - filing
            - confirmation
            - sign_in
            - member
            - token
            - lab
            type: string
      - in: query
        name: lab
        schema:
          type: string
          minLength: 1
        description: A lab's name.
      - in: query
        name: since
        schema:
          type: string
          minLength: 1
        description: ISO 8601. A bare date is the start of that day.
      - in: query
        name: until
        schema:
          type: string
          minLength: 1
        description: ISO 8601. A bare date is the end of that day.
      tags:
      - audit
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            text/csv:
              schema:
                type: string
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/confirmations/:
    get:
      operationId: confirmations_list
      summary: List the confirmations of recalled tables, newest first
      parameters:
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - confirmations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedConfirmationList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: confirmations_create
      description: Records that the table agrees with the lab's own copy of the standard.
        Needs a manager.
      summary: Confirm a recalled table
      parameters:
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, for someone who is in several.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - confirmations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/ConfirmRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Confirmation'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/confirmations/{id}/:
    get:
      operationId: confirmations_retrieve
      summary: Read a confirmation
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      tags:
      - confirmations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Confirmation'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/confirmations/{id}/withdraw/:
    post:
      operationId: confirmations_withdraw_create
      description: Needs a reason. Nothing that rests on the table can be approved
        or issued until it is confirmed again.
      summary: Withdraw a confirmation
      parameters:
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - confirmations
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonBodyRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/ReasonBodyRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Confirmation'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/:
    get:
      operationId: devices_list
      summary: List devices with their verdicts
      parameters:
      - in: query
        name: archived
        schema:
          type: boolean
          enum:
          - all
          - 'false'
          - 'true'
        description: |+
          Archived devices are left out unless this is true or all.

      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: query
        name: contains
        schema:
          type: string
        description: Has a module of this FCC ID.
      - in: query
        name: instrument
        schema:
          type: string
        description: Has a reading by this instrument.
      - in: query
        name: lab
        schema:
          type: string
      - in: query
        name: ordering
        schema:
          type: string
          enum:
          - -applicant
          - -changed_at
          - -fcc_id
          - -model
          - -name
          - -verdict
          - -worst_ratio
          - applicant
          - changed_at
          - fcc_id
          - model
          - name
          - verdict
          - worst_ratio
        description: |+
          By default, the most recently changed first.

      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      - in: query
        name: part_number
        schema:
          type: string
        description: Has an antenna of this part number.
      - in: query
        name: rule
        schema:
          type: string
          enum:
          - au-rps-s1
          - eu-1999-519
          - fcc-2021
          - fcc-pre-2021
          - icnirp-2020
          - ised-rss102-2
          - ised-rss102-5
          - ised-rss102-6
          - jp-mic
      - in: query
        name: search
        schema:
          type: string
        description: Words of an FCC ID, ISED number, name, applicant, model or antenna
          part number.
      - in: query
        name: signoff
        schema:
          type: string
          enum:
          - approved
          - changed_since
          - never_approved
      - in: query
        name: verdict
        schema:
          type: array
          items:
            type: string
            enum:
            - exempt
            - fail
            - incomplete
            - needs_evaluation
            - pass
        explode: true
        style: form
      - in: query
        name: worse_than_filed
        schema:
          type: string
          enum:
          - '0'
          - '1'
          - 'False'
          - 'True'
          - 'false'
          - 'true'
        description: |+
          A filed device that awaits its evaluation counts as true.

      tags:
      - fleet
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedDeviceSummaryList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_create
      summary: Add a device
      parameters:
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - fleet
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeviceDocument'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/:
    get:
      operationId: devices_retrieve
      summary: Read a device
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - device
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: devices_update
      description: Needs If-Match, so that it cannot undo a change that the sender
        never saw.
      summary: Replace a device
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
        required: true
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - device
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeviceDocument'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    patch:
      operationId: devices_partial_update
      description: Each field given replaces the stored one. A list replaces the entire
        stored list.
      summary: Change some of a device's fields
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - device
      requestBody:
        content:
          application/json:
            schema:
              type: object
              examples:
              - distance_cm: 25
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: devices_destroy
      description: It leaves the list and takes no more changes. It stays readable,
        and `restore/` brings it back.
      summary: Archive a device
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - device
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/antennas/:
    get:
      operationId: devices_antennas_list
      summary: List a device's antennas
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Antenna'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_antennas_create
      summary: Add one antenna
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Antenna'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Antenna'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/antennas/{id}/:
    get:
      operationId: devices_antennas_retrieve
      summary: Read one antenna
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Antenna'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: devices_antennas_update
      description: A field that is left out goes back to its default, and a list that
        is left out is emptied.
      summary: Replace one antenna
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Antenna'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Antenna'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    patch:
      operationId: devices_antennas_partial_update
      description: Each field given replaces the stored one. Renaming a part also
        updates everything that refers to it.
      summary: Change one antenna
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              type: object
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Antenna'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: devices_antennas_destroy
      summary: Remove one antenna
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/approvals/:
    get:
      operationId: devices_approvals_list
      summary: List a device's approvals, newest first
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - approvals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedApprovalList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_approvals_create
      description: You must not have changed the device since its last approval, unless
        the lab allows self-approval.
      summary: Approve a revision
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ApproveRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/ApproveRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Approval'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/approvals/{id}/:
    get:
      operationId: devices_approvals_retrieve
      summary: Read an approval
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - approvals
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Approval'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/approvals/{id}/withdraw/:
    post:
      operationId: devices_approvals_withdraw_create
      description: Needs a reason. The approval stays on the list.
      summary: Withdraw an approval
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - approvals
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonBodyRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/ReasonBodyRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Approval'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/attachments/:
    get:
      operationId: devices_attachments_list
      summary: List a device's attachments, newest first
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedAttachmentList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_attachments_create
      summary: Attach a file
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - attachments
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              required:
              - file
              properties:
                file:
                  type: string
                  format: binary
                description:
                  type: string
                  description: What the file is.
                filename:
                  type: string
                  description: The file's name, if the request does not give it otherwise.
          application/octet-stream:
            schema:
              type: string
              format: binary
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/attachments/{id}/:
    get:
      operationId: devices_attachments_retrieve
      summary: Read what is recorded of an attachment
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Attachment'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/attachments/{id}/file/:
    get:
      operationId: devices_attachments_file_retrieve
      summary: Download an attachment
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - attachments
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/bundle.zip:
    get:
      operationId: devices_bundle_zip_retrieve
      description: A ZIP file of the document, evaluation, history, sign-off, uploads,
        attachments and reports.
      summary: Download all that is recorded of a device
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - exhibits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/zip:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/copy/:
    post:
      operationId: devices_copy_create
      description: Returns 201 with the new device. With `into`, it returns 200 with
        the host instead.
      summary: Copy a device, or its radios into a host
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - copying
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CopyRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/CopyRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: OK
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/diff/:
    get:
      operationId: devices_diff_retrieve
      description: |-
        `changes` lists the inputs that differ, and `results` the verdicts and ratios.

        `next` continues both lists.
      summary: Compare two revisions
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: from
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: By default, the revision before `to`.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: to
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: By default, the newest revision.
      tags:
      - history
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDiff'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/evaluation/:
    get:
      operationId: devices_evaluation_retrieve
      summary: Read a device's evaluation
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - evaluation
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceEvaluation'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/exhibit.docx:
    get:
      operationId: devices_exhibit_docx_retrieve
      description: The exhibit is a draft unless the revision has an approval that
        has not been withdrawn.
      summary: Download the exhibit as a Word document
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: every_row
        schema:
          type: boolean
          default: false
        description: Every channel, not the worst of each mode and band.
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: number
        schema:
          type: string
          minLength: 1
          maxLength: 60
        description: The report number to print.
      - in: query
        name: paper
        schema:
          enum:
          - a4
          - letter
          type: string
          minLength: 1
        description: By default, the lab's.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      - in: query
        name: rules
        schema:
          type: array
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
        description: Some of the revision's rule sets. By default, all.
      tags:
      - exhibits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.wordprocessingml.document:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/exhibit.pdf:
    get:
      operationId: devices_exhibit_pdf_retrieve
      description: The exhibit is a draft unless the revision has an approval that
        has not been withdrawn.
      summary: Download the exhibit as a PDF
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: every_row
        schema:
          type: boolean
          default: false
        description: Every channel, not the worst of each mode and band.
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: number
        schema:
          type: string
          minLength: 1
          maxLength: 60
        description: The report number to print.
      - in: query
        name: paper
        schema:
          enum:
          - a4
          - letter
          type: string
          minLength: 1
        description: By default, the lab's.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      - in: query
        name: rules
        schema:
          type: array
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
        description: Some of the revision's rule sets. By default, all.
      tags:
      - exhibits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/exhibit.xlsx:
    get:
      operationId: devices_exhibit_xlsx_retrieve
      description: The exhibit is a draft unless the revision has an approval that
        has not been withdrawn.
      summary: Download the exhibit as an Excel workbook with live formulas
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: every_row
        schema:
          type: boolean
          default: false
        description: Every channel, not the worst of each mode and band.
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: number
        schema:
          type: string
          minLength: 1
          maxLength: 60
        description: The report number to print.
      - in: query
        name: paper
        schema:
          enum:
          - a4
          - letter
          type: string
          minLength: 1
        description: By default, the lab's.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      - in: query
        name: rules
        schema:
          type: array
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
        description: Some of the revision's rule sets. By default, all.
      tags:
      - exhibits
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/explain/:
    get:
      operationId: devices_explain
      description: Lists the steps from readings to verdict, by the current engine,
        for rows that match every parameter.
      summary: Explain a device's rows
      parameters:
      - in: query
        name: antenna_set
        schema:
          type: string
          minLength: 1
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: frequency_mhz
        schema:
          type: number
          format: double
        description: A band matches every frequency in it.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: mode
        schema:
          type: string
          minLength: 1
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: radio
        schema:
          type: string
          minLength: 1
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      - in: query
        name: rule
        schema:
          enum:
          - fcc-2021
          - fcc-pre-2021
          - ised-rss102-2
          - ised-rss102-5
          - ised-rss102-6
          - eu-1999-519
          - icnirp-2020
          - au-rps-s1
          - jp-mic
          type: string
          minLength: 1
      tags:
      - explanations
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Explanation'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/filings/:
    get:
      operationId: devices_filings_list
      summary: List a device's filings, the latest by filing date first
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - filings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedFilingList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_filings_create
      summary: Record a filing
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - filings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecordFilingRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/RecordFilingRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Filing'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/filings/{id}/:
    get:
      operationId: devices_filings_retrieve
      summary: Read a filing
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - filings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Filing'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/filings/{id}/void/:
    post:
      operationId: devices_filings_void_create
      description: Needs a reason. The filing stays on the list, and counts for nothing
        else.
      summary: Void a mistaken filing
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - filings
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ReasonBodyRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/ReasonBodyRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Filing'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/groups/:
    get:
      operationId: devices_groups_list
      summary: List a device's groups
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Group'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_groups_create
      summary: Add one group
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Group'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Group'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/groups/{id}/:
    get:
      operationId: devices_groups_retrieve
      summary: Read one group
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Group'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: devices_groups_update
      description: A field that is left out goes back to its default, and a list that
        is left out is emptied.
      summary: Replace one group
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Group'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Group'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    patch:
      operationId: devices_groups_partial_update
      description: Each field given replaces the stored one. Renaming a part also
        updates everything that refers to it.
      summary: Change one group
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              type: object
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Group'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: devices_groups_destroy
      summary: Remove one group
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/history/:
    get:
      operationId: devices_history_retrieve
      summary: List a device's revisions, newest first
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      tags:
      - history
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/HistoryEntry'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/history/{revision}/changes/:
    get:
      operationId: devices_history_changes_retrieve
      description: A page covers `page_size` parts. A part has an entry for each of
        its fields that changed.
      summary: List all that one revision changed
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: path
        name: revision
        schema:
          type: integer
        required: true
      tags:
      - history
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Difference'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/measurements/:
    get:
      operationId: devices_measurements_list
      summary: List a device's readings
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: frequency_mhz
        schema:
          type: number
          format: double
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: mode
        schema:
          type: string
          minLength: 1
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: radio
        schema:
          type: string
          minLength: 1
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/PlacedMeasurement'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_measurements_create
      summary: Add one reading
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlacedMeasurement'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMeasurement'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/measurements/{id}/:
    get:
      operationId: devices_measurements_retrieve
      summary: Read one reading
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMeasurement'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: devices_measurements_update
      description: A field that is left out goes back to its default, and a list that
        is left out is emptied.
      summary: Replace one reading
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlacedMeasurement'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMeasurement'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    patch:
      operationId: devices_measurements_partial_update
      description: Each field given replaces the stored one. Renaming a part also
        updates everything that refers to it.
      summary: Change one reading
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              type: object
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMeasurement'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: devices_measurements_destroy
      summary: Remove one reading
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/modes/:
    get:
      operationId: devices_modes_list
      summary: List a device's modes
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: radio
        schema:
          type: string
          minLength: 1
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/PlacedMode'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_modes_create
      summary: Add one mode
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlacedMode'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMode'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/modes/{id}/:
    get:
      operationId: devices_modes_retrieve
      summary: Read one mode
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMode'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: devices_modes_update
      description: A field that is left out goes back to its default, and a list that
        is left out is emptied.
      summary: Replace one mode
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PlacedMode'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMode'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    patch:
      operationId: devices_modes_partial_update
      description: Each field given replaces the stored one. Renaming a part also
        updates everything that refers to it.
      summary: Change one mode
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              type: object
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PlacedMode'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: devices_modes_destroy
      summary: Remove one mode
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/radios/:
    get:
      operationId: devices_radios_list
      summary: List a device's radios
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/Radio'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_radios_create
      summary: Add one radio
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Radio'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Radio'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/radios/{id}/:
    get:
      operationId: devices_radios_retrieve
      summary: Read one radio
      parameters:
      - in: query
        name: as_of
        schema:
          type: string
          minLength: 1
        description: What was on record then. ISO 8601; a bare date is the end of
          that day in the lab's time zone.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: filed_as_of
        schema:
          type: string
          minLength: 1
        description: What was on file with the regulator on that date.
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: revision
        schema:
          type: integer
          maximum: 2147483647
          minimum: 0
        description: That revision.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Radio'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: devices_radios_update
      description: A field that is left out goes back to its default, and a list that
        is left out is emptied.
      summary: Replace one radio
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/Radio'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Radio'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    patch:
      operationId: devices_radios_partial_update
      description: Each field given replaces the stored one. Renaming a part also
        updates everything that refers to it.
      summary: Change one radio
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      requestBody:
        content:
          application/json:
            schema:
              type: object
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Radio'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: devices_radios_destroy
      summary: Remove one radio
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: integer
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - parts
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/reports/:
    get:
      operationId: devices_reports_list
      summary: List a device's issued reports, newest first
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - reports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedReportList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_reports_create
      description: Stores the PDF of an approved revision permanently.
      summary: Issue a report
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - reports
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IssueRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/IssueRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Report'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/reports/{id}/:
    get:
      operationId: devices_reports_retrieve
      summary: Read what is recorded of a report
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - reports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Report'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/reports/{id}/file/:
    get:
      operationId: devices_reports_file_retrieve
      summary: Download a report as issued
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - reports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/pdf:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/restore/:
    post:
      operationId: devices_restore_create
      summary: Bring a device back from the archive
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - device
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/revert/:
    post:
      operationId: devices_revert_create
      summary: Make a new revision equal to an earlier one
      parameters:
      - in: header
        name: If-Match
        schema:
          type: string
        description: The ETag that the change was made to.
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - history
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RevertRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/RevertRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceDocument'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/uploads/:
    get:
      operationId: devices_uploads_list
      summary: List a device's uploads, newest first
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - uploads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedUploadSummaryList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: devices_uploads_create
      description: |-
        The file's readings are stored completely or not at all.

        A large file is queued: poll its receipt until the status is no longer `queued`.
      summary: Upload a file of readings
      parameters:
      - in: header
        name: Idempotency-Key
        schema:
          type: string
        description: A repeat gets the first receipt.
      - in: query
        name: antenna_set
        schema:
          type: string
      - in: query
        name: band
        schema:
          type: string
          examples:
          - '2.4'
          - '5'
          - '6'
      - in: query
        name: blank_chain
        schema:
          type: string
          examples:
          - total
          - above
      - in: query
        name: cells
        schema:
          type: string
          description: Cells of this file to read otherwise, such as `Sheet1!C7=18.2`.
      - in: query
        name: chain_map
        schema:
          type: string
      - in: query
        name: columns
        schema:
          type: string
      - in: query
        name: date_order
        schema:
          type: string
          examples:
          - dmy
          - mdy
          - ymd
      - in: query
        name: decimal
        schema:
          type: string
          examples:
          - point
          - comma
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: dry_run
        schema:
          type: boolean
          description: Show what the file would do, and store nothing.
      - in: query
        name: encoding
        schema:
          type: string
      - in: query
        name: filename
        schema:
          type: string
          description: The file's name, for the record.
      - in: query
        name: format
        schema:
          type: string
          examples:
          - table
          - csv
          - tsv
          - xlsx
          - xls
          - ods
          - json
          - jsonl
          - iqfact
          - iqdvt
          - openhtf
      - in: query
        name: frequency
        schema:
          type: string
          description: For readings that have none. In MHz, unless it has a unit.
      - in: query
        name: frequency_unit
        schema:
          type: string
          examples:
          - Hz
          - kHz
          - MHz
          - GHz
      - in: query
        name: ignore
        schema:
          type: string
          description: Columns, blocks or measurements to leave out, with commas between.
      - in: query
        name: instrument
        schema:
          type: string
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      - in: query
        name: mode
        schema:
          type: string
      - in: query
        name: power_unit
        schema:
          type: string
          examples:
          - dBm
          - mW
          - W
      - in: query
        name: profile
        schema:
          type: string
          description: The name of options that the lab has saved.
      - in: query
        name: radio
        schema:
          type: string
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      - in: query
        name: sample
        schema:
          type: string
      - in: query
        name: separator
        schema:
          type: string
          examples:
          - comma
          - semicolon
          - tab
          - pipe
          - spaces
      - in: query
        name: sheet
        schema:
          type: string
      - in: query
        name: skip
        schema:
          type: string
          description: Rows of this file to leave out, such as `7,12-14` or `Sheet1!7`.
      tags:
      - uploads
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              required:
              - file
              properties:
                file:
                  type: string
                  format: binary
                radio:
                  type: string
                mode:
                  type: string
                antenna_set:
                  type: string
                sample:
                  type: string
                instrument:
                  type: string
                chain_map:
                  type: string
                columns:
                  type: string
                format:
                  type: string
                  examples:
                  - table
                  - csv
                  - tsv
                  - xlsx
                  - xls
                  - ods
                  - json
                  - jsonl
                  - iqfact
                  - iqdvt
                  - openhtf
                sheet:
                  type: string
                encoding:
                  type: string
                separator:
                  type: string
                  examples:
                  - comma
                  - semicolon
                  - tab
                  - pipe
                  - spaces
                decimal:
                  type: string
                  examples:
                  - point
                  - comma
                date_order:
                  type: string
                  examples:
                  - dmy
                  - mdy
                  - ymd
                frequency_unit:
                  type: string
                  examples:
                  - Hz
                  - kHz
                  - MHz
                  - GHz
                power_unit:
                  type: string
                  examples:
                  - dBm
                  - mW
                  - W
                band:
                  type: string
                  examples:
                  - '2.4'
                  - '5'
                  - '6'
                blank_chain:
                  type: string
                  examples:
                  - total
                  - above
                frequency:
                  type: string
                  description: For readings that have none. In MHz, unless it has
                    a unit.
                ignore:
                  type: string
                  description: Columns, blocks or measurements to leave out, with
                    commas between.
                skip:
                  type: string
                  description: Rows of this file to leave out, such as `7,12-14` or
                    `Sheet1!7`.
                cells:
                  type: string
                  description: Cells of this file to read otherwise, such as `Sheet1!C7=18.2`.
                profile:
                  type: string
                  description: The name of options that the lab has saved.
                filename:
                  type: string
                  description: The file's name, for the record.
                dry_run:
                  type: boolean
                  description: Show what the file would do, and store nothing.
          application/octet-stream:
            schema:
              type: string
              format: binary
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
          description: Created
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
          description: Accepted
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
          description: OK
        '422':
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/RejectedReceipt'
          description: Unprocessable Entity
        '413':
          content:
            application/problem+json:
              schema:
                type: object
                required:
                - title
                - detail
                - errors
          description: Request Entity Too Large
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/uploads/{id}/:
    get:
      operationId: devices_uploads_retrieve
      summary: Read the receipt of one of a device's uploads
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - uploads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/devices/{device}/worse-than-filed/:
    get:
      operationId: devices_worse_than_filed_retrieve
      description: The comparison is made for each request, so it is never out of
        date.
      summary: Show what is worse than in the latest filing
      parameters:
      - in: path
        name: device
        schema:
          type: string
        description: A device's id or FCC ID.
        required: true
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, if several of yours have a device with that FCC
          ID.
      tags:
      - filings
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AgainstFiling'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/evaluate/:
    post:
      operationId: evaluate_create
      summary: Evaluate a document without storing it
      parameters:
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - evaluation
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DeviceDocument'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceEvaluation'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/imports/:
    get:
      operationId: imports_list
      summary: List the fleet imports
      parameters:
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedImportSummaryList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: imports_create
      description: |-
        Each device is imported completely or not at all.

        A long table is queued: poll its report until the status is no longer `queued`.
      summary: Import a fleet from a table with a row per transmitter
      parameters:
      - in: query
        name: columns
        schema:
          type: string
      - in: query
        name: decimal
        schema:
          type: string
      - in: query
        name: dry_run
        schema:
          type: boolean
          description: Show what the file would do, and store nothing.
      - in: query
        name: encoding
        schema:
          type: string
      - in: query
        name: filename
        schema:
          type: string
          description: The file's name, for the record.
      - in: query
        name: ignore
        schema:
          type: string
      - in: query
        name: lab
        schema:
          type: string
          description: The lab's name, for someone who is in several.
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      - in: query
        name: separator
        schema:
          type: string
      - in: query
        name: sheet
        schema:
          type: string
      - in: query
        name: update
        schema:
          type: boolean
          description: Replace devices that only imports have written.
      tags:
      - imports
      requestBody:
        content:
          multipart/form-data:
            schema:
              type: object
              required:
              - file
              properties:
                file:
                  type: string
                  format: binary
                columns:
                  type: string
                ignore:
                  type: string
                sheet:
                  type: string
                encoding:
                  type: string
                separator:
                  type: string
                decimal:
                  type: string
                lab:
                  type: string
                  description: The lab's name, for someone who is in several.
                filename:
                  type: string
                  description: The file's name, for the record.
                update:
                  type: boolean
                  description: Replace devices that only imports have written.
                dry_run:
                  type: boolean
                  description: Show what the file would do, and store nothing.
          application/octet-stream:
            schema:
              type: string
              format: binary
      security:
      - token: []
      - cookieAuth: []
      responses:
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
          description: Created
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
          description: Accepted
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
          description: OK
        '422':
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/RejectedImport'
          description: Unprocessable Entity
        '413':
          content:
            application/problem+json:
              schema:
                type: object
                required:
                - title
                - detail
                - errors
          description: Request Entity Too Large
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/imports/{id}/:
    get:
      operationId: imports_retrieve
      summary: Read a fleet import's report
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/imports/{id}/file/:
    get:
      operationId: imports_file_retrieve
      summary: Download a fleet import's original bytes
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/imports/template.xlsx:
    get:
      operationId: imports_template_xlsx_retrieve
      summary: Download the workbook to fill in
      tags:
      - imports
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/vnd.openxmlformats-officedocument.spreadsheetml.sheet:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/profiles/:
    get:
      operationId: profiles_list
      summary: List the upload profiles
      parameters:
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - profiles
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedProfileList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/profiles/{name}/:
    get:
      operationId: profiles_retrieve
      summary: Read an upload profile
      parameters:
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, for someone who is in several.
      - in: path
        name: name
        schema:
          type: string
        required: true
      tags:
      - profiles
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    put:
      operationId: profiles_update
      summary: Save an upload profile
      parameters:
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, for someone who is in several.
      - in: path
        name: name
        schema:
          type: string
        required: true
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - profiles
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ProfileRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/ProfileRequest'
        required: true
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
          description: OK
        '201':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Profile'
          description: Created
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    delete:
      operationId: profiles_destroy
      summary: Delete an upload profile
      parameters:
      - in: query
        name: lab
        schema:
          type: string
        description: The lab's name, for someone who is in several.
      - in: path
        name: name
        schema:
          type: string
        required: true
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - profiles
      security:
      - token: []
      - cookieAuth: []
      responses:
        '204':
          description: No response body
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/rules/:
    get:
      operationId: rules_list
      summary: List the rule sets
      parameters:
      - in: query
        name: page
        schema:
          type: integer
          maximum: 1000000000
          minimum: 1
          default: 1
      - in: query
        name: page_size
        schema:
          type: integer
          minimum: 1
          default: 50
      tags:
      - rules
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                type: object
                required:
                - results
                - next
                - previous
                - page_size
                properties:
                  results:
                    type: array
                    items:
                      $ref: '#/components/schemas/RuleSet'
                  next:
                    type:
                    - string
                    - 'null'
                  previous:
                    type:
                    - string
                    - 'null'
                  page_size:
                    type: integer
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/rules/{rule}/:
    get:
      operationId: rules_retrieve
      summary: Read a rule set
      parameters:
      - in: path
        name: rule
        schema:
          type: string
        required: true
      tags:
      - rules
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RuleSet'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/studies/:
    get:
      operationId: studies_list
      summary: List the studies
      parameters:
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      tags:
      - studies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedStudyList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
    post:
      operationId: studies_create
      description: |-
        A study pins each device's revision when it starts, and changes no device.

        Poll the study until its status is no longer `running`.
      summary: Start a what-if over the fleet
      parameters:
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - studies
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StudyBodyRequest'
          application/merge-patch+json:
            schema:
              $ref: '#/components/schemas/StudyBodyRequest'
      security:
      - token: []
      - cookieAuth: []
      responses:
        '202':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
          description: Accepted
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/studies/{id}/:
    get:
      operationId: studies_retrieve
      summary: Read a study's progress
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - studies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/studies/{id}/cancel/:
    post:
      operationId: studies_cancel_create
      summary: Cancel a running study
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: reason
        schema:
          type: string
        description: Why, for the record. It may be a field of the body too.
      tags:
      - studies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Study'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/studies/{id}/results/:
    get:
      operationId: studies_results_list
      summary: List a study's old and new verdicts
      parameters:
      - in: query
        name: changed
        schema:
          type:
          - boolean
          - 'null'
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      - in: query
        name: new_verdict
        schema:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
          minLength: 1
      - in: query
        name: old_verdict
        schema:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
          minLength: 1
      - name: page
        in: query
        description: From 1.
        schema:
          type: integer
          minimum: 1
      - name: page_size
        in: query
        description: 50 by default, and at most 1000.
        schema:
          type: integer
          minimum: 1
      - in: query
        name: radiated
        schema:
          type:
          - boolean
          - 'null'
      tags:
      - studies
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PaginatedStudyResultList'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/uploads/{id}/:
    get:
      operationId: uploads_retrieve
      summary: Read an upload's receipt
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - uploads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Receipt'
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
  /api/v1/uploads/{id}/file/:
    get:
      operationId: uploads_file_retrieve
      summary: Download an upload's original bytes
      parameters:
      - in: path
        name: id
        schema:
          type: string
          format: uuid
        required: true
      tags:
      - uploads
      security:
      - token: []
      - cookieAuth: []
      responses:
        '200':
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
          description: OK
        4XX:
          description: Refused, and no device changed.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
        '503':
          description: The database is away. Try again after Retry-After.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDocument'
components:
  schemas:
    AgainstFiling:
      description: The device's newest `revision` compared with its latest `filing`,
        which is null if it has none.
      properties:
        revision:
          anyOf:
          - type: integer
          - type: 'null'
        filing:
          anyOf:
          - type: integer
          - type: 'null'
        filed_revision:
          anyOf:
          - type: integer
          - type: 'null'
        worse_than_filed:
          type: boolean
        worse:
          items:
            $ref: '#/components/schemas/Worsening'
          type: array
      required:
      - revision
      - filing
      - filed_revision
      - worse_than_filed
      - worse
      title: AgainstFiling
      type: object
    Antenna:
      additionalProperties: false
      description: An antenna with its cable.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        type:
          default: ''
          maxLength: 200
          type: string
        part_number:
          default: ''
          maxLength: 200
          type: string
        gain_source:
          default: declared
          enum:
          - declared
          - measured
          - assumed
          type: string
        cable_loss_db:
          default: 0.0
          description: from 0 to 100 dB
          maximum: 100
          minimum: 0
          type: number
        gains:
          items:
            $ref: '#/components/schemas/GainRange'
          type: array
      required:
      - name
      title: Antenna
      type: object
    AntennaSet:
      additionalProperties: false
      description: One antenna name per chain of the radio. A radio's sets are alternatives.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        antennas:
          items:
            maxLength: 200
            minLength: 1
            type: string
          maxItems: 256
          minItems: 1
          type: array
      required:
      - name
      - antennas
      title: AntennaSet
      type: object
    Approval:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        revision:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        hash:
          type: string
          description: The revision's hash when it was approved.
          maxLength: 64
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        worst_ratio:
          type:
          - number
          - 'null'
          format: double
        engine:
          type: string
        actor:
          type: string
        actor_name:
          type: string
          description: The approver's full name, if they have given one.
        recorded_at:
          type: string
          format: date-time
        comment:
          type: string
        self_approved:
          type: boolean
          description: The approver had edited the device, and the lab allowed that.
        standing:
          type: boolean
          description: It has not been withdrawn.
        changed_since:
          type: boolean
          readOnly: true
          description: The device has a newer revision.
        withdrawal:
          oneOf:
          - $ref: '#/components/schemas/Withdrawal'
          - type: 'null'
      required:
      - actor
      - changed_since
      - engine
      - hash
      - id
      - recorded_at
      - revision
      - self_approved
      - standing
      - verdict
      - withdrawal
      - worst_ratio
    ApproveRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 2147483647
          minimum: 0
          description: The revision that you reviewed.
        comment:
          type: string
          maxLength: 2000
      required:
      - revision
    Assessment:
      additionalProperties: false
      description: |-
        A result from outside the calculation, such as a SAR test, and the conditions that it covers.

        Null `rules` or `modes` means all, and a null `limit` the rule's own. `position` says where it was measured, such
        as "head". Only a field may leave out `power_dbm` and `gain_dbi`.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        quantity:
          enum:
          - sar_1g
          - sar_10g
          - power_density
          - e_field
          - h_field
          - power
          type: string
        value:
          description: from 0 to 1,000,000,000
          maximum: 1000000000.0
          minimum: 0
          type: number
        limit:
          anyOf:
          - description: from 1e-09 to 1,000,000,000
            maximum: 1000000000.0
            minimum: 1.0e-09
            type: number
          - type: 'null'
          default: null
        unit:
          maxLength: 200
          minLength: 1
          type: string
        reference:
          maxLength: 200
          minLength: 1
          type: string
        position:
          default: ''
          maxLength: 200
          type: string
        from_mhz:
          description: from 0.001 to 1,000,000 MHz
          maximum: 1000000
          minimum: 0.001
          type: number
        to_mhz:
          description: from 0.001 to 1,000,000 MHz
          maximum: 1000000
          minimum: 0.001
          type: number
        power_dbm:
          anyOf:
          - description: from -150 to 100 dBm
            maximum: 100
            minimum: -150
            type: number
          - type: 'null'
          default: null
        gain_dbi:
          anyOf:
          - description: from -100 to 80 dBi
            maximum: 80
            minimum: -100
            type: number
          - type: 'null'
          default: null
        distance_cm:
          description: from 0 to 10,000,000 cm
          maximum: 10000000
          minimum: 0
          type: number
        rules:
          anyOf:
          - items:
              enum:
              - fcc-2021
              - fcc-pre-2021
              - ised-rss102-2
              - ised-rss102-5
              - ised-rss102-6
              - eu-1999-519
              - icnirp-2020
              - au-rps-s1
              - jp-mic
              type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
        modes:
          anyOf:
          - items:
              maxLength: 200
              minLength: 1
              type: string
            minItems: 1
            type: array
          - type: 'null'
          default: null
      required:
      - quantity
      - value
      - unit
      - reference
      - from_mhz
      - to_mhz
      - distance_cm
      title: Assessment
      type: object
    Attachment:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        name:
          type: string
          maxLength: 255
        description:
          type: string
        size:
          type: integer
          maximum: 9223372036854775807
          minimum: -9223372036854775808
          format: int64
          description: In bytes.
        sha256:
          type: string
        revision:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
          description: The device's newest revision when the file was attached.
        actor:
          type: string
        recorded_at:
          type: string
          format: date-time
        file:
          type: string
          readOnly: true
          description: Where to download it.
      required:
      - actor
      - file
      - id
      - name
      - recorded_at
      - revision
      - sha256
      - size
    AuditEvent:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        recorded_at:
          type: string
          format: date-time
        lab:
          type: string
        kind:
          enum:
          - revision
          - upload
          - attachment
          - approval
          - report
          - filing
          - confirmation
          - sign_in
          - member
          - token
          - lab
          type: string
        actor:
          type: string
        source:
          type: string
        device:
          type:
          - string
          - 'null'
          format: uuid
        device_name:
          type:
          - string
          - 'null'
          description: As it is now.
        fcc_id:
          type:
          - string
          - 'null'
          description: As it is now.
        revision:
          type:
          - integer
          - 'null'
          maximum: 2147483647
          minimum: -2147483648
        summary:
          type: string
        details:
          type: object
          additionalProperties: {}
      required:
      - actor
      - details
      - device
      - device_name
      - fcc_id
      - id
      - kind
      - lab
      - recorded_at
      - source
      - summary
    ChainFigures:
      description: 'One chain: its highest conducted and radiated readings, and its
        antenna''s gain less cable loss.'
      properties:
        chain:
          type: string
        power_dbm:
          anyOf:
          - type: number
          - type: 'null'
        eirp_dbm:
          anyOf:
          - type: number
          - type: 'null'
        antenna:
          anyOf:
          - type: string
          - type: 'null'
        gain_dbi:
          anyOf:
          - type: number
          - type: 'null'
      required:
      - chain
      - power_dbm
      - eirp_dbm
      - antenna
      - gain_dbi
      title: ChainFigures
      type: object
    Channel:
      additionalProperties: false
      description: |-
        A mode at one frequency, or with `to_mhz` over a band from that frequency.

        A null tune-up or tolerance is inherited from the mode.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        frequency_mhz:
          description: from 0.001 to 1,000,000 MHz
          maximum: 1000000
          minimum: 0.001
          type: number
        to_mhz:
          anyOf:
          - description: from 0.001 to 1,000,000 MHz
            maximum: 1000000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
        label:
          default: ''
          maxLength: 200
          type: string
        tune_up_dbm:
          anyOf:
          - description: from -150 to 100 dBm
            maximum: 100
            minimum: -150
            type: number
          - type: 'null'
          default: null
        tolerance_db:
          anyOf:
          - description: from 0 to 30 dB
            maximum: 30
            minimum: 0
            type: number
          - type: 'null'
          default: null
        measurements:
          items:
            $ref: '#/components/schemas/Measurement'
          type: array
      required:
      - frequency_mhz
      title: Channel
      type: object
    Column:
      description: |-
        How one column was read. `field` is a name that the `columns` option takes, or None if it was ignored.

        `position` counts from 1, and is None where a format has named values in place of columns.
        `note` says why it was ignored, or what was assumed.
      properties:
        heading:
          type: string
        field:
          anyOf:
          - type: string
          - type: 'null'
        position:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
        chain:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        unit:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        note:
          default: ''
          type: string
        sheet:
          default: ''
          type: string
        line:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
      required:
      - heading
      - field
      title: Column
      type: object
    ConfirmRequest:
      type: object
      properties:
        table:
          type: string
          minLength: 1
          description: The `id` of an entry of a rule set's `recalled`.
          maxLength: 100
        digest:
          type: string
          minLength: 1
          description: The `digest` that came with the contents you checked.
          maxLength: 64
        copy:
          type: string
          minLength: 1
          description: The lab's copy of the standard that you checked them against.
          maxLength: 500
      required:
      - copy
      - digest
      - table
    Confirmation:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        lab:
          type: string
        table:
          type: string
          description: The recalled table's id.
        title:
          type: string
        digest:
          type: string
          description: The SHA-256 of the contents that were checked.
          maxLength: 64
        contents:
          description: The title, description, columns and rows that were checked.
        copy:
          type: string
          description: The lab's copy of the standard that the table was checked against.
        actor:
          type: string
        actor_name:
          type: string
          description: The manager's full name, if they have given one.
        recorded_at:
          type: string
          format: date-time
        standing:
          type: boolean
          description: It has not been withdrawn.
        current:
          type: boolean
          description: It is of the table's present contents. If not, it does not
            count.
        withdrawal:
          oneOf:
          - $ref: '#/components/schemas/ConfirmationWithdrawal'
          - type: 'null'
      required:
      - actor
      - contents
      - copy
      - current
      - digest
      - id
      - lab
      - recorded_at
      - standing
      - table
      - title
      - withdrawal
    ConfirmationWithdrawal:
      type: object
      properties:
        actor:
          type: string
        recorded_at:
          type: string
          format: date-time
        reason:
          type: string
      required:
      - actor
      - reason
      - recorded_at
    CopyRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 2147483647
          minimum: 0
          description: Which revision to copy. By default, the newest.
        radios:
          type: array
          items:
            type: string
            minLength: 1
          description: By default, all.
        name:
          type: string
          minLength: 1
        fcc_id:
          type:
          - string
          - 'null'
        ic_id:
          type: string
        applicant:
          type: string
        model:
          type: string
        lab:
          type: string
          minLength: 1
          description: Where the copy goes, or where the host is.
        into:
          type: string
          minLength: 1
          description: The id or FCC ID of a host to add the radios to.
        transmit_with_host:
          type: boolean
          description: True by default. False declares that they never transmit with
            the host's radios.
    Correction:
      description: |-
        A row that was skipped, or a cell that was read as `text`. `original` is what the file has there.

        `cell` is an address such as `C7`. For a skipped row, both it and `text` are None.
      properties:
        sheet:
          type: string
        line:
          type: integer
        cell:
          anyOf:
          - type: string
          - type: 'null'
        original:
          type: string
        text:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - sheet
      - line
      - cell
      - original
      - text
      title: Correction
      type: object
    Counts:
      description: What a file changed. The first four count readings, and `lowered`
        is part of `replaced`.
      properties:
        added:
          default: 0
          type: integer
        replaced:
          default: 0
          type: integer
        unchanged:
          default: 0
          type: integer
        lowered:
          default: 0
          type: integer
        modes_added:
          default: 0
          type: integer
        channels_added:
          default: 0
          type: integer
        channels_changed:
          default: 0
          type: integer
      title: Counts
      type: object
    DeviceDiff:
      properties:
        from:
          type: integer
        to:
          type: integer
        old:
          anyOf:
          - $ref: '#/components/schemas/Outcome'
          - type: 'null'
        new:
          anyOf:
          - $ref: '#/components/schemas/Outcome'
          - type: 'null'
        summary:
          type: string
        change_count:
          type: integer
        result_count:
          type: integer
        changes:
          items:
            $ref: '#/components/schemas/Difference'
          type: array
        results:
          items:
            $ref: '#/components/schemas/ResultChange'
          type: array
        next:
          anyOf:
          - type: string
          - type: 'null'
        previous:
          anyOf:
          - type: string
          - type: 'null'
        page_size:
          type: integer
      required:
      - from
      - to
      - old
      - new
      - summary
      - change_count
      - result_count
      - changes
      - results
      - next
      - previous
      - page_size
      title: DeviceDiff
      type: object
    DeviceDocument:
      additionalProperties: false
      description: A complete device. `simultaneous` is null until declared, and empty
        if no radios transmit together.
      properties:
        id:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
          readOnly: true
        revision:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          readOnly: true
        archived:
          default: false
          readOnly: true
          type: boolean
        lab:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        fcc_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        ic_id:
          default: ''
          maxLength: 200
          type: string
        applicant:
          default: ''
          maxLength: 200
          type: string
        model:
          default: ''
          maxLength: 200
          type: string
        category:
          enum:
          - portable
          - mobile
          - fixed
          type: string
        exposure:
          default: general
          enum:
          - general
          - occupational
          type: string
        body_part:
          default: head_body
          enum:
          - head_body
          - limb
          - implant
          type: string
        distance_cm:
          default: 20.0
          description: from 0 to 10,000,000 cm
          maximum: 10000000
          minimum: 0
          type: number
        reflection_factor:
          default: 1.0
          description: from 1 to 4
          maximum: 4
          minimum: 1
          type: number
        rules:
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
          minItems: 1
          type: array
        antennas:
          items:
            $ref: '#/components/schemas/Antenna'
          type: array
        radios:
          items:
            $ref: '#/components/schemas/Radio'
          type: array
        simultaneous:
          anyOf:
          - items:
              $ref: '#/components/schemas/Group'
            type: array
          - type: 'null'
          default: null
      required:
      - name
      - category
      title: DeviceDocument
      type: object
    DeviceEvaluation:
      description: |-
        An evaluation as it is shown.

        It is `stale` when the device has a newer revision than the one evaluated, or an older engine made it. A device
        never evaluated is stale, with no revision and no verdict. `error` says why the newest could not be evaluated.
        `other_engines` holds, with worst rows only, what other versions of the engine say where they disagree.
        `partly_exempt` says that the verdict is `exempt` though some rows pass.
      properties:
        revision:
          anyOf:
          - type: integer
          - type: 'null'
        stale:
          type: boolean
        verdict:
          anyOf:
          - enum:
            - fail
            - incomplete
            - needs_evaluation
            - exempt
            - pass
            type: string
          - type: 'null'
        partly_exempt:
          default: false
          type: boolean
        engine:
          anyOf:
          - type: string
          - type: 'null'
        evaluated_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        results:
          items:
            $ref: '#/components/schemas/RuleResult'
          type: array
        findings:
          items:
            $ref: '#/components/schemas/Finding'
          type: array
        error:
          anyOf:
          - type: string
          - type: 'null'
        other_engines:
          items:
            $ref: '#/components/schemas/Evaluation'
          type: array
      required:
      - revision
      - stale
      - verdict
      - engine
      - evaluated_at
      - results
      - findings
      - error
      - other_engines
      title: DeviceEvaluation
      type: object
    DeviceSummary:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        lab:
          type: string
        name:
          type: string
          maxLength: 200
        fcc_id:
          type:
          - string
          - 'null'
          maxLength: 19
        ic_id:
          type: string
          title: ISED number
          maxLength: 200
        applicant:
          type: string
          maxLength: 200
        model:
          type: string
          maxLength: 200
        category:
          enum:
          - portable
          - mobile
          - fixed
          type: string
        rules:
          type: array
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
        archived:
          type: boolean
        revision:
          type: integer
        changed_at:
          type: string
          format: date-time
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          - null
          type:
          - string
          - 'null'
        partly_exempt:
          type: boolean
          description: The verdict is exempt, though some rows pass.
        worst_ratio:
          type:
          - number
          - 'null'
          format: double
        stale:
          type: boolean
          description: The verdict is an earlier revision's or engine's, or is missing.
        signoff:
          enum:
          - never_approved
          - approved
          - changed_since
          - null
          type:
          - string
          - 'null'
          description: Null with as_of.
        worse_than_filed:
          type:
          - boolean
          - 'null'
          description: Null while a filed device awaits its evaluation, and with as_of.
      required:
      - category
      - changed_at
      - id
      - lab
      - name
      - partly_exempt
      - revision
      - signoff
      - stale
      - verdict
      - worse_than_filed
      - worst_ratio
    Difference:
      description: |-
        One value that changed, or one part that was added or removed. `text` says it all in one line.

        With no `field`, `old` or `new` holds all of the part's fields.
      properties:
        path:
          type: string
        old: {}
        new: {}
        unit:
          anyOf:
          - type: string
          - type: 'null'
        text:
          type: string
        action:
          enum:
          - added
          - changed
          - removed
          type: string
        part:
          type: string
        field:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - path
      - old
      - new
      - unit
      - text
      - action
      - part
      - field
      title: Difference
      type: object
    Discrepancy:
      description: A row whose power density is not what the old report printed, even
        allowing for its rounding.
      properties:
        sheet:
          type: string
        line:
          type: integer
        radio:
          type: string
        mode:
          type: string
        frequency_mhz:
          type: number
        printed:
          type: string
        printed_mw_cm2:
          type: number
        power_density_mw_cm2:
          type: number
      required:
      - sheet
      - line
      - radio
      - mode
      - frequency_mhz
      - printed
      - printed_mw_cm2
      - power_density_mw_cm2
      title: Discrepancy
      type: object
    Error:
      properties:
        message:
          type: string
        path:
          type: string
        line:
          type: integer
        sheet:
          type: string
        column:
          type: integer
        remedies:
          items:
            $ref: '#/components/schemas/Remedy'
          type: array
      required:
      - message
      title: Error
      type: object
    Evaluation:
      description: A device under each of its rule sets. It is `partly_exempt` if
        its verdict is `exempt` though some rows pass.
      properties:
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        engine:
          type: string
        results:
          items:
            $ref: '#/components/schemas/RuleResult'
          type: array
        findings:
          items:
            $ref: '#/components/schemas/Finding'
          type: array
        partly_exempt:
          default: false
          type: boolean
      required:
      - verdict
      - engine
      - results
      - findings
      title: Evaluation
      type: object
    Exemption:
      description: One test for exemption from evaluation, met or not. `unrounded_value`
        is set where the rule rounds `value`.
      properties:
        test:
          type: string
        value:
          type: number
        threshold:
          type: number
        unit:
          anyOf:
          - type: string
          - type: 'null'
        ratio:
          type: number
        exempt:
          type: boolean
        unrounded_value:
          anyOf:
          - type: number
          - type: 'null'
          default: null
      required:
      - test
      - value
      - threshold
      - unit
      - ratio
      - exempt
      title: Exemption
      type: object
    Explanation:
      description: One row, the figures behind it, and the steps from its readings
        to its verdict.
      properties:
        rule:
          type: string
        row:
          $ref: '#/components/schemas/Row'
        figures:
          $ref: '#/components/schemas/RowFigures'
        steps:
          items:
            $ref: '#/components/schemas/Step'
          type: array
      required:
      - rule
      - row
      - figures
      - steps
      title: Explanation
      type: object
    Filing:
      type: object
      properties:
        id:
          type: integer
          readOnly: true
        revision:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        hash:
          type: string
          description: The revision's hash when the filing was recorded.
          maxLength: 64
        kind:
          enum:
          - original
          - class_1
          - class_2
          - class_3
          - change_in_id
          type: string
        filed_on:
          type: string
          format: date
        conditions:
          type: string
          description: The grant's conditions.
        actor:
          type: string
        recorded_at:
          type: string
          format: date-time
        standing:
          type: boolean
          description: It has not been voided.
        voiding:
          oneOf:
          - $ref: '#/components/schemas/Voiding'
          - type: 'null'
      required:
      - actor
      - filed_on
      - hash
      - id
      - kind
      - recorded_at
      - revision
      - standing
      - voiding
    Finding:
      description: |-
        One cause for attention, at the first field that shows it. An error is what makes a device `incomplete`.

        `count` is how many channels share the cause. `rules` is None where it holds under every rule set.
        `message` is the full text. `statement` is that without the `advice`, which says what to do. Findings that release
        1.0.0 stored have neither.
      properties:
        code:
          type: string
        severity:
          enum:
          - error
          - warning
          type: string
        path:
          type: string
        message:
          type: string
        count:
          default: 1
          type: integer
        rules:
          anyOf:
          - items:
              type: string
            type: array
          - type: 'null'
          default: null
        statement:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        advice:
          anyOf:
          - type: string
          - type: 'null'
          default: null
      required:
      - code
      - severity
      - path
      - message
      title: Finding
      type: object
    GainRange:
      additionalProperties: false
      description: An antenna's gain over one band.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        from_mhz:
          description: from 0.001 to 1,000,000 MHz
          maximum: 1000000
          minimum: 0.001
          type: number
        to_mhz:
          description: from 0.001 to 1,000,000 MHz
          maximum: 1000000
          minimum: 0.001
          type: number
        gain_dbi:
          description: from -100 to 80 dBi
          maximum: 80
          minimum: -100
          type: number
      required:
      - from_mhz
      - to_mhz
      - gain_dbi
      title: GainRange
      type: object
    Group:
      additionalProperties: false
      description: Radios that transmit at the same time.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        members:
          items:
            $ref: '#/components/schemas/GroupMember'
          minItems: 1
          type: array
      required:
      - name
      - members
      title: Group
      type: object
    GroupMember:
      additionalProperties: false
      description: A radio's membership of a simultaneous group.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        radio:
          maxLength: 200
          minLength: 1
          type: string
        count:
          default: 1
          maximum: 1000
          minimum: 1
          type: integer
        except_modes:
          items:
            maxLength: 200
            minLength: 1
            type: string
          type: array
      required:
      - radio
      title: GroupMember
      type: object
    GroupResult:
      description: Radios that transmit together. `ratio` is the sum of the members'
        terms.
      properties:
        name:
          type: string
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        ratio:
          anyOf:
          - type: number
          - type: 'null'
        min_distance_cm:
          anyOf:
          - type: number
          - type: 'null'
        members:
          items:
            $ref: '#/components/schemas/MemberTerm'
          type: array
        exemption:
          anyOf:
          - $ref: '#/components/schemas/Exemption'
          - type: 'null'
          default: null
      required:
      - name
      - verdict
      - ratio
      - min_distance_cm
      - members
      title: GroupResult
      type: object
    HistoryEntry:
      description: One revision. If `truncated` is true, `changes` has only its first
        changes, and `changes_url` lists them all.
      properties:
        revision:
          type: integer
        recorded_at:
          format: date-time
          type: string
        actor:
          type: string
        source:
          type: string
        reason:
          type: string
        verdict:
          anyOf:
          - enum:
            - fail
            - incomplete
            - needs_evaluation
            - exempt
            - pass
            type: string
          - type: 'null'
        partly_exempt:
          default: false
          type: boolean
        worst_ratio:
          anyOf:
          - type: number
          - type: 'null'
        hash:
          type: string
        summary:
          type: string
        change_count:
          type: integer
        truncated:
          type: boolean
        changes:
          items:
            $ref: '#/components/schemas/Difference'
          type: array
        changes_url:
          type: string
      required:
      - revision
      - recorded_at
      - actor
      - source
      - reason
      - verdict
      - worst_ratio
      - hash
      - summary
      - change_count
      - truncated
      - changes
      - changes_url
      title: HistoryEntry
      type: object
    ImportReport:
      description: |-
        The result of importing a fleet table, with an entry for each device.

        `counts` has the number of devices with each status, the number of rows `compared` with a printed density, and how
        many of those are `differences`. `errors` repeats the first of the devices' errors. The file is `rejected` if every
        device was.
      properties:
        counts:
          additionalProperties:
            type: integer
          type: object
        errors:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        columns:
          items:
            $ref: '#/components/schemas/Column'
          type: array
        devices:
          items:
            $ref: '#/components/schemas/ImportedDevice'
          type: array
        too_large:
          default: false
          type: boolean
        id:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
        status:
          enum:
          - stored
          - queued
          - rejected
          - preview
          type: string
        lab:
          type: string
        name:
          type: string
        sha256:
          type: string
        actor:
          type: string
        received_at:
          format: date-time
          type: string
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        progress:
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
        url:
          anyOf:
          - type: string
          - type: 'null'
        file:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - id
      - status
      - lab
      - name
      - sha256
      - actor
      - received_at
      - finished_at
      - progress
      - url
      - file
      title: ImportReport
      type: object
    ImportSummary:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        status:
          enum:
          - queued
          - stored
          - rejected
          - preview
          type: string
        lab:
          type: string
        name:
          type: string
          maxLength: 255
        actor:
          type: string
        received_at:
          type: string
          format: date-time
        url:
          type: string
          format: uri
          readOnly: true
      required:
      - actor
      - id
      - lab
      - received_at
      - status
      - url
    ImportedDevice:
      description: |-
        The result of importing one device.

        The status `kept` means that the lab already has a different version of it. That was left unchanged, and no verdict
        is given here.
      properties:
        fcc_id:
          anyOf:
          - type: string
          - type: 'null'
        name:
          type: string
        status:
          default: rejected
          enum:
          - created
          - updated
          - unchanged
          - kept
          - rejected
          type: string
        id:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
        sheet:
          type: string
        line:
          type: integer
        rows:
          type: integer
        verdict:
          anyOf:
          - enum:
            - fail
            - incomplete
            - needs_evaluation
            - exempt
            - pass
            type: string
          - type: 'null'
          default: null
        partly_exempt:
          default: false
          type: boolean
        worst_ratio:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        compared:
          default: 0
          type: integer
        differences:
          items:
            $ref: '#/components/schemas/Discrepancy'
          type: array
        errors:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Error'
          type: array
      required:
      - fcc_id
      - name
      - sheet
      - line
      - rows
      title: ImportedDevice
      type: object
    IssueRequest:
      type: object
      properties:
        rules:
          type: array
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
          description: Some of the revision's rule sets. By default, all.
        every_row:
          type: boolean
          default: false
          description: Every channel, not the worst of each mode and band.
        paper:
          enum:
          - a4
          - letter
          type: string
          description: By default, the lab's.
        number:
          type: string
          minLength: 1
          description: One used before gets its next version.
          maxLength: 60
        revision:
          type: integer
          maximum: 2147483647
          minimum: 0
          description: An approved revision.
      required:
      - number
      - revision
    Lowered:
      description: A reading that took the place of a higher one. `old` and `new`
        are in dBm, or in dBµV/m for a field.
      properties:
        radio:
          type: string
        mode:
          type: string
        frequency_mhz:
          type: number
        chain:
          anyOf:
          - type: string
          - type: 'null'
        sample:
          type: string
        kind:
          enum:
          - conducted
          - eirp
          - field
          type: string
        antenna_set:
          anyOf:
          - type: string
          - type: 'null'
        old:
          type: number
        new:
          type: number
        line:
          type: integer
        sheet:
          type: string
      required:
      - radio
      - mode
      - frequency_mhz
      - chain
      - sample
      - kind
      - antenna_set
      - old
      - new
      - line
      - sheet
      title: Lowered
      type: object
    Measurement:
      additionalProperties: false
      description: 'One reading: conducted power, EIRP or field strength. With no
        chain it is the total of all chains.'
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        chain:
          anyOf:
          - maxLength: 40
            minLength: 1
            type: string
          - type: 'null'
          default: null
        sample:
          default: ''
          maxLength: 200
          type: string
        measured_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
        instrument:
          default: ''
          maxLength: 200
          type: string
        power_dbm:
          anyOf:
          - description: from -150 to 100 dBm
            maximum: 100
            minimum: -150
            type: number
          - type: 'null'
          default: null
        eirp_dbm:
          anyOf:
          - description: from -150 to 150 dBm
            maximum: 150
            minimum: -150
            type: number
          - type: 'null'
          default: null
        field_dbuv_m:
          anyOf:
          - description: from -50 to 250 dBµV/m
            maximum: 250
            minimum: -50
            type: number
          - type: 'null'
          default: null
        field_distance_m:
          anyOf:
          - description: from 0.001 to 10,000 m
            maximum: 10000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
        antenna_set:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          default: null
        upload:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
          readOnly: true
        upload_line:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          readOnly: true
        upload_sheet:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          readOnly: true
      title: Measurement
      type: object
    MemberTerm:
      description: 'A radio''s part in a group''s sum: `term` is `count` × `ratio`,
        from the row named here.'
      properties:
        radio:
          type: string
        count:
          type: integer
        antenna_set:
          anyOf:
          - type: string
          - type: 'null'
        mode:
          anyOf:
          - type: string
          - type: 'null'
        frequency_mhz:
          anyOf:
          - type: number
          - type: 'null'
        ratio:
          anyOf:
          - type: number
          - type: 'null'
        term:
          anyOf:
          - type: number
          - type: 'null'
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        from_mhz:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        to_mhz:
          anyOf:
          - type: number
          - type: 'null'
          default: null
      required:
      - radio
      - count
      - antenna_set
      - mode
      - frequency_mhz
      - ratio
      - term
      - verdict
      title: MemberTerm
      type: object
    Mode:
      additionalProperties: false
      description: One way that a radio transmits. Null `chains` means all of the
        radio's chains.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        chains:
          anyOf:
          - items:
              maxLength: 40
              minLength: 1
              type: string
            maxItems: 256
            minItems: 1
            type: array
          - type: 'null'
          default: null
        combining:
          default: correlated
          enum:
          - one_chain
          - highest_gain
          - uncorrelated
          - correlated
          type: string
        streams:
          default: 1
          maximum: 256
          minimum: 1
          type: integer
        duty_cycle:
          default: 1.0
          description: from 1e-09 to 1
          maximum: 1
          minimum: 1.0e-09
          type: number
        duty_basis:
          default: ''
          maxLength: 2000
          type: string
        tune_up_dbm:
          anyOf:
          - description: from -150 to 100 dBm
            maximum: 100
            minimum: -150
            type: number
          - type: 'null'
          default: null
        tolerance_db:
          default: 0.0
          description: from 0 to 30 dB
          maximum: 30
          minimum: 0
          type: number
        eirp_cap_dbm:
          anyOf:
          - description: from -150 to 150 dBm
            maximum: 150
            minimum: -150
            type: number
          - type: 'null'
          default: null
        channels:
          items:
            $ref: '#/components/schemas/Channel'
          type: array
      required:
      - name
      title: Mode
      type: object
    Outcome:
      description: 'A verdict and its ratio: the worst for a device or a rule set,
        and the sum for a group.'
      properties:
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        ratio:
          anyOf:
          - type: number
          - type: 'null'
        partly_exempt:
          default: false
          type: boolean
      required:
      - verdict
      - ratio
      title: Outcome
      type: object
    PaginatedApprovalList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Approval'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedAttachmentList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Attachment'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedAuditEventList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/AuditEvent'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedConfirmationList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Confirmation'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedDeviceSummaryList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/DeviceSummary'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedFilingList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Filing'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedImportSummaryList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/ImportSummary'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedProfileList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Profile'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedReportList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Report'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedStudyList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/Study'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedStudyResultList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/StudyResult'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PaginatedUploadSummaryList:
      type: object
      required:
      - results
      - next
      - previous
      - page_size
      properties:
        results:
          type: array
          items:
            $ref: '#/components/schemas/UploadSummary'
        next:
          type:
          - string
          - 'null'
        previous:
          type:
          - string
          - 'null'
        page_size:
          type: integer
    PlacedMeasurement:
      additionalProperties: false
      description: A reading, with its radio, mode and channel. A frequency that is
        new to the mode adds a channel.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        chain:
          anyOf:
          - maxLength: 40
            minLength: 1
            type: string
          - type: 'null'
          default: null
        sample:
          default: ''
          maxLength: 200
          type: string
        measured_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
          default: null
        instrument:
          default: ''
          maxLength: 200
          type: string
        power_dbm:
          anyOf:
          - description: from -150 to 100 dBm
            maximum: 100
            minimum: -150
            type: number
          - type: 'null'
          default: null
        eirp_dbm:
          anyOf:
          - description: from -150 to 150 dBm
            maximum: 150
            minimum: -150
            type: number
          - type: 'null'
          default: null
        field_dbuv_m:
          anyOf:
          - description: from -50 to 250 dBµV/m
            maximum: 250
            minimum: -50
            type: number
          - type: 'null'
          default: null
        field_distance_m:
          anyOf:
          - description: from 0.001 to 10,000 m
            maximum: 10000
            minimum: 0.001
            type: number
          - type: 'null'
          default: null
        antenna_set:
          anyOf:
          - maxLength: 200
            minLength: 1
            type: string
          - type: 'null'
          default: null
        upload:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
          readOnly: true
        upload_line:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
          readOnly: true
        upload_sheet:
          anyOf:
          - type: string
          - type: 'null'
          default: null
          readOnly: true
        radio:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
          default: null
        mode:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
          default: null
        frequency_mhz:
          description: from 0.001 to 1,000,000 MHz
          maximum: 1000000
          minimum: 0.001
          type: number
      required:
      - frequency_mhz
      title: PlacedMeasurement
      type: object
    PlacedMode:
      additionalProperties: false
      description: A mode, with the name of its radio. A device's only radio need
        not be named.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        chains:
          anyOf:
          - items:
              maxLength: 40
              minLength: 1
              type: string
            maxItems: 256
            minItems: 1
            type: array
          - type: 'null'
          default: null
        combining:
          default: correlated
          enum:
          - one_chain
          - highest_gain
          - uncorrelated
          - correlated
          type: string
        streams:
          default: 1
          maximum: 256
          minimum: 1
          type: integer
        duty_cycle:
          default: 1.0
          description: from 1e-09 to 1
          maximum: 1
          minimum: 1.0e-09
          type: number
        duty_basis:
          default: ''
          maxLength: 2000
          type: string
        tune_up_dbm:
          anyOf:
          - description: from -150 to 100 dBm
            maximum: 100
            minimum: -150
            type: number
          - type: 'null'
          default: null
        tolerance_db:
          default: 0.0
          description: from 0 to 30 dB
          maximum: 30
          minimum: 0
          type: number
        eirp_cap_dbm:
          anyOf:
          - description: from -150 to 150 dBm
            maximum: 150
            minimum: -150
            type: number
          - type: 'null'
          default: null
        channels:
          items:
            $ref: '#/components/schemas/Channel'
          type: array
        radio:
          anyOf:
          - type: string
          - type: integer
          - type: 'null'
          default: null
      required:
      - name
      title: PlacedMode
      type: object
    ProblemDocument:
      description: What went wrong (RFC 9457). `errors` lists each cause with its
        path in the request or its line in the file.
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        errors:
          items:
            $ref: '#/components/schemas/Error'
          type: array
      required:
      - type
      - title
      - status
      - detail
      - errors
      title: ProblemDocument
      type: object
    Profile:
      type: object
      properties:
        lab:
          type: string
          readOnly: true
        name:
          type: string
          readOnly: true
        options:
          type: object
          additionalProperties:
            type: string
      required:
      - lab
      - name
      - options
    ProfileRequest:
      type: object
      properties:
        options:
          type: object
          additionalProperties:
            type: string
      required:
      - options
    Progress:
      description: A job's progress. `done` and `total` count within the stage, and
        `ahead` is how many jobs come first.
      properties:
        stage:
          type: string
        done:
          type: integer
        total:
          anyOf:
          - type: integer
          - type: 'null'
        ahead:
          type: integer
      required:
      - stage
      - done
      - total
      - ahead
      title: Progress
      type: object
    Radio:
      additionalProperties: false
      description: A transmitter. The parser fills in `chains` where a document leaves
        them out.
      properties:
        id:
          anyOf:
          - maximum: 9223372036854775807
            minimum: 1
            type: integer
          - type: 'null'
          default: null
        name:
          maxLength: 200
          minLength: 1
          type: string
        technology:
          default: ''
          maxLength: 200
          type: string
        module_fcc_id:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        licensed:
          default: false
          type: boolean
        chains:
          items:
            maxLength: 40
            minLength: 1
            type: string
          maxItems: 256
          type: array
        antenna_sets:
          items:
            $ref: '#/components/schemas/AntennaSet'
          type: array
        modes:
          items:
            $ref: '#/components/schemas/Mode'
          type: array
        assessments:
          items:
            $ref: '#/components/schemas/Assessment'
          type: array
      required:
      - name
      title: Radio
      type: object
    ReasonBodyRequest:
      type: object
      description: The body of a write that takes only a reason.
      properties:
        reason:
          type: string
          minLength: 1
          description: Needed here, as this field or as the query parameter.
    Receipt:
      description: |-
        The result of uploading a file.

        `verdict` and `worst_ratio` always belong to `revision`. They are null until it has been evaluated, and
        `evaluation_error` says why if that failed. In a preview they are what the file would lead to, and `before` has the
        device's current verdict. A preview is not stored, so it has no `id`, `url` or `file`, and only it has
        `new_findings`: those that the evaluation would gain. `retry_of` is the rejected upload that this one retries.
      properties:
        id:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
        status:
          enum:
          - stored
          - queued
          - rejected
          - preview
          type: string
        format:
          anyOf:
          - type: string
          - type: 'null'
        sha256:
          type: string
        readings:
          anyOf:
          - type: integer
          - type: 'null'
        revision:
          anyOf:
          - type: integer
          - type: 'null'
        verdict:
          anyOf:
          - enum:
            - fail
            - incomplete
            - needs_evaluation
            - exempt
            - pass
            type: string
          - type: 'null'
          default: null
        partly_exempt:
          default: false
          type: boolean
        worst_ratio:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        evaluation_error:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        before:
          anyOf:
          - $ref: '#/components/schemas/Standing'
          - type: 'null'
          default: null
        progress:
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
          default: null
        errors:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        changes:
          anyOf:
          - $ref: '#/components/schemas/Counts'
          - type: 'null'
        lowered:
          items:
            $ref: '#/components/schemas/Lowered'
          type: array
        columns:
          items:
            $ref: '#/components/schemas/Column'
          type: array
        corrections:
          items:
            $ref: '#/components/schemas/Correction'
          type: array
        new_findings:
          items:
            $ref: '#/components/schemas/Finding'
          type: array
        retry_of:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
        device:
          format: uuid
          type: string
        name:
          type: string
        size:
          type: integer
        options:
          additionalProperties:
            type: string
          type: object
        profile:
          anyOf:
          - type: string
          - type: 'null'
        actor:
          type: string
        reason:
          type: string
        received_at:
          format: date-time
          type: string
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        url:
          anyOf:
          - type: string
          - type: 'null'
        file:
          anyOf:
          - type: string
          - type: 'null'
      required:
      - id
      - status
      - format
      - sha256
      - readings
      - revision
      - errors
      - warnings
      - changes
      - lowered
      - columns
      - device
      - name
      - size
      - options
      - profile
      - actor
      - reason
      - received_at
      - finished_at
      - url
      - file
      title: Receipt
      type: object
    RecordFilingRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 2147483647
          minimum: 0
          description: The revision that was filed.
        kind:
          enum:
          - original
          - class_1
          - class_2
          - class_3
          - change_in_id
          type: string
        filed_on:
          type: string
          format: date
          description: It may be long past, but not in the future.
        conditions:
          type:
          - string
          - 'null'
          maxLength: 20000
      required:
      - filed_on
      - kind
      - revision
    RejectedImport:
      description: A rejected import's report, which is also a problem document. `status`
        is the report's, not the HTTP code.
      properties:
        counts:
          additionalProperties:
            type: integer
          type: object
        errors:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        columns:
          items:
            $ref: '#/components/schemas/Column'
          type: array
        devices:
          items:
            $ref: '#/components/schemas/ImportedDevice'
          type: array
        too_large:
          default: false
          type: boolean
        id:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
        status:
          enum:
          - stored
          - queued
          - rejected
          - preview
          type: string
        lab:
          type: string
        name:
          type: string
        sha256:
          type: string
        actor:
          type: string
        received_at:
          format: date-time
          type: string
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        progress:
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
        url:
          anyOf:
          - type: string
          - type: 'null'
        file:
          anyOf:
          - type: string
          - type: 'null'
        type:
          type: string
        title:
          type: string
        detail:
          type: string
      required:
      - id
      - status
      - lab
      - name
      - sha256
      - actor
      - received_at
      - finished_at
      - progress
      - url
      - file
      - type
      - title
      - detail
      title: RejectedImport
      type: object
    RejectedReceipt:
      description: A rejected upload's receipt, which is also a problem document.
        `status` is the receipt's, not the HTTP code.
      properties:
        id:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
        status:
          enum:
          - stored
          - queued
          - rejected
          - preview
          type: string
        format:
          anyOf:
          - type: string
          - type: 'null'
        sha256:
          type: string
        readings:
          anyOf:
          - type: integer
          - type: 'null'
        revision:
          anyOf:
          - type: integer
          - type: 'null'
        verdict:
          anyOf:
          - enum:
            - fail
            - incomplete
            - needs_evaluation
            - exempt
            - pass
            type: string
          - type: 'null'
          default: null
        partly_exempt:
          default: false
          type: boolean
        worst_ratio:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        evaluation_error:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        before:
          anyOf:
          - $ref: '#/components/schemas/Standing'
          - type: 'null'
          default: null
        progress:
          anyOf:
          - $ref: '#/components/schemas/Progress'
          - type: 'null'
          default: null
        errors:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        warnings:
          items:
            $ref: '#/components/schemas/Error'
          type: array
        changes:
          anyOf:
          - $ref: '#/components/schemas/Counts'
          - type: 'null'
        lowered:
          items:
            $ref: '#/components/schemas/Lowered'
          type: array
        columns:
          items:
            $ref: '#/components/schemas/Column'
          type: array
        corrections:
          items:
            $ref: '#/components/schemas/Correction'
          type: array
        new_findings:
          items:
            $ref: '#/components/schemas/Finding'
          type: array
        retry_of:
          anyOf:
          - format: uuid
            type: string
          - type: 'null'
          default: null
        device:
          format: uuid
          type: string
        name:
          type: string
        size:
          type: integer
        options:
          additionalProperties:
            type: string
          type: object
        profile:
          anyOf:
          - type: string
          - type: 'null'
        actor:
          type: string
        reason:
          type: string
        received_at:
          format: date-time
          type: string
        finished_at:
          anyOf:
          - format: date-time
            type: string
          - type: 'null'
        url:
          anyOf:
          - type: string
          - type: 'null'
        file:
          anyOf:
          - type: string
          - type: 'null'
        type:
          type: string
        title:
          type: string
        detail:
          type: string
      required:
      - id
      - status
      - format
      - sha256
      - readings
      - revision
      - errors
      - warnings
      - changes
      - lowered
      - columns
      - device
      - name
      - size
      - options
      - profile
      - actor
      - reason
      - received_at
      - finished_at
      - url
      - file
      - type
      - title
      - detail
      title: RejectedReceipt
      type: object
    Remedy:
      description: A value of an upload option that would settle a problem. For `columns`
        and `ignore` it is an entry to add.
      properties:
        option:
          type: string
        value:
          type: string
      required:
      - option
      - value
      title: Remedy
      type: object
    Report:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        number:
          type: string
          maxLength: 60
        version:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        revision:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        hash:
          type: string
          description: The revision's hash.
          maxLength: 64
        verdict:
          type: string
          description: Under those rule sets.
          maxLength: 16
        engine:
          type: string
          maxLength: 16
        rules:
          type: array
          items:
            type: string
        every_row:
          type: boolean
        author:
          type: string
          description: Who issued it.
        recorded_at:
          type: string
          format: date-time
        approver:
          type: string
        approval_standing:
          type: boolean
          description: It has not been withdrawn.
        replaces:
          type:
          - string
          - 'null'
          format: uuid
          description: The version before.
        replaced_by:
          type:
          - string
          - 'null'
          format: uuid
          description: The version after.
        reason:
          type: string
        changes:
          type: array
          items:
            type: string
          description: Since the version before, in words.
        sha256:
          type: string
          description: Of the PDF.
        size:
          type: integer
          maximum: 9223372036854775807
          minimum: -9223372036854775808
          format: int64
          description: In bytes.
        file:
          type: string
          readOnly: true
          description: Where to download the PDF.
      required:
      - approval_standing
      - approver
      - author
      - changes
      - engine
      - every_row
      - file
      - hash
      - id
      - number
      - recorded_at
      - replaced_by
      - replaces
      - revision
      - rules
      - sha256
      - size
      - verdict
      - version
    ResultChange:
      description: |-
        A result that differs. `old` or `new` is null where that revision has no such result.

        `path` starts with the rule set's id, and `text`, which is for people, with its title.
      properties:
        level:
          enum:
          - device
          - rule
          - group
          - row
          type: string
        rule:
          anyOf:
          - type: string
          - type: 'null'
        path:
          type: string
        old:
          anyOf:
          - $ref: '#/components/schemas/Outcome'
          - type: 'null'
        new:
          anyOf:
          - $ref: '#/components/schemas/Outcome'
          - type: 'null'
        text:
          type: string
      required:
      - level
      - rule
      - path
      - old
      - new
      - text
      title: ResultChange
      type: object
    RevertRequest:
      type: object
      properties:
        revision:
          type: integer
          maximum: 2147483647
          minimum: 0
      required:
      - revision
    Row:
      description: |-
        One radio, antenna set, mode and channel under one rule set.

        `power_dbm` is conducted, as evaluated, before the duty cycle; `eirp_mw` is time-averaged. `chain` is the chain
        shown for a `one_chain` mode. `antenna_set` is None for a radio that has none yet. For a band, `from_mhz` and
        `to_mhz` are its edges, and `frequency_mhz` is where it is worst under this rule set.
      properties:
        radio:
          type: string
        antenna_set:
          anyOf:
          - type: string
          - type: 'null'
        mode:
          type: string
        frequency_mhz:
          type: number
        chain:
          anyOf:
          - type: string
          - type: 'null'
        measured_dbm:
          anyOf:
          - type: number
          - type: 'null'
        power_dbm:
          anyOf:
          - type: number
          - type: 'null'
        gain_dbi:
          anyOf:
          - type: number
          - type: 'null'
        duty_cycle:
          type: number
        eirp_mw:
          anyOf:
          - type: number
          - type: 'null'
        power_density_mw_cm2:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        e_field_v_m:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        limit_mw_cm2:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        ratio:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        margin_db:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        min_distance_cm:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        max_gain_dbi:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        allowed_gain_dbi:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        verdict:
          default: incomplete
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        assessment:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        exemption:
          anyOf:
          - $ref: '#/components/schemas/Exemption'
          - type: 'null'
          default: null
        erp_mw:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        from_mhz:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        to_mhz:
          anyOf:
          - type: number
          - type: 'null'
          default: null
      required:
      - radio
      - antenna_set
      - mode
      - frequency_mhz
      - chain
      - measured_dbm
      - power_dbm
      - gain_dbi
      - duty_cycle
      - eirp_mw
      title: Row
      type: object
    RowFigures:
      description: |-
        How a row's EIRP arises. `chains` lists all the mode's; for `one_chain`, the rest is about `chain` alone.

        `tune_up_dbm` includes the tolerance. The three candidates for EIRP are during a burst, and `decided_by` names the
        highest. `conducted_mw` is the time-averaged power that exemptions and assessments compare.
      properties:
        path:
          type: string
        label:
          type: string
        chain:
          anyOf:
          - type: string
          - type: 'null'
        chains:
          items:
            $ref: '#/components/schemas/ChainFigures'
          type: array
        chain_sum_dbm:
          anyOf:
          - type: number
          - type: 'null'
        stated_total_dbm:
          anyOf:
          - type: number
          - type: 'null'
        stated_eirp_dbm:
          anyOf:
          - type: number
          - type: 'null'
        measured_dbm:
          anyOf:
          - type: number
          - type: 'null'
        tune_up_dbm:
          anyOf:
          - type: number
          - type: 'null'
        power_dbm:
          anyOf:
          - type: number
          - type: 'null'
        gain_dbi:
          anyOf:
          - type: number
          - type: 'null'
        table_eirp_mw:
          anyOf:
          - type: number
          - type: 'null'
        floor_eirp_mw:
          anyOf:
          - type: number
          - type: 'null'
        radiated_eirp_mw:
          anyOf:
          - type: number
          - type: 'null'
        decided_by:
          enum:
          - table
          - floor
          - radiated
          type: string
        burst_eirp_dbm:
          anyOf:
          - type: number
          - type: 'null'
        eirp_mw:
          anyOf:
          - type: number
          - type: 'null'
        conducted_mw:
          anyOf:
          - type: number
          - type: 'null'
        conducted_estimated:
          type: boolean
        complete:
          type: boolean
      required:
      - path
      - label
      - chain
      - chains
      - chain_sum_dbm
      - stated_total_dbm
      - stated_eirp_dbm
      - measured_dbm
      - tune_up_dbm
      - power_dbm
      - gain_dbi
      - table_eirp_mw
      - floor_eirp_mw
      - radiated_eirp_mw
      - decided_by
      - burst_eirp_dbm
      - eirp_mw
      - conducted_mw
      - conducted_estimated
      - complete
      title: RowFigures
      type: object
    RuleBand:
      properties:
        from_mhz:
          type: number
        to_mhz:
          type: number
        cells:
          items:
            type: string
          type: array
      required:
      - from_mhz
      - to_mhz
      - cells
      title: RuleBand
      type: object
    RuleExemption:
      properties:
        test:
          type: string
        title:
          type: string
        citation:
          type: string
        checked:
          enum:
          - rule
          - secondary
          - recalled
          type: string
        description:
          type: string
        columns:
          items:
            type: string
          type: array
        rows:
          items:
            $ref: '#/components/schemas/RuleBand'
          type: array
      required:
      - test
      - title
      - citation
      - checked
      - description
      - columns
      - rows
      title: RuleExemption
      type: object
    RuleRecalledTable:
      description: Figures that a lab must check against its own copy. A confirmation
        names the `id` and the `digest`.
      properties:
        id:
          type: string
        title:
          type: string
        description:
          type: string
        columns:
          items:
            type: string
          type: array
        rows:
          items:
            items:
              type: string
            type: array
          type: array
        own_choices:
          type: string
        digest:
          type: string
      required:
      - id
      - title
      - description
      - columns
      - rows
      - own_choices
      - digest
      title: RuleRecalledTable
      type: object
    RuleResult:
      description: |-
        A device under one rule set.

        `min_distance_cm` is arithmetic. `separation_cm` is the distance that a manual may state: it is None unless the
        verdict is `pass` or `exempt`, and never under 20 cm for a mobile or fixed device. `exempt_from_cm` is the
        shortest distance, in whole millimetres, from which every row and group of a portable device is exempt.
        `general_min_distance_cm` is where an occupational device meets the general limits, for bystanders.
        `partly_exempt` says that the verdict is `exempt` though some rows pass. `recalled` lists the ids of the recalled
        tables that an exemption rests on.
      properties:
        rule:
          type: string
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        worst_ratio:
          anyOf:
          - type: number
          - type: 'null'
        min_distance_cm:
          anyOf:
          - type: number
          - type: 'null'
        separation_cm:
          anyOf:
          - type: number
          - type: 'null'
        rows:
          items:
            $ref: '#/components/schemas/Row'
          type: array
        groups:
          items:
            $ref: '#/components/schemas/GroupResult'
          type: array
        exempt_from_cm:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        general_min_distance_cm:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        partly_exempt:
          default: false
          type: boolean
        recalled:
          items:
            type: string
          type: array
      required:
      - rule
      - verdict
      - worst_ratio
      - min_distance_cm
      - separation_cm
      - rows
      - groups
      title: RuleResult
      type: object
    RuleSarLimit:
      properties:
        exposure:
          enum:
          - general
          - occupational
          type: string
        applies_to:
          type: string
        limit_w_kg:
          type: number
      required:
      - exposure
      - applies_to
      - limit_w_kg
      title: RuleSarLimit
      type: object
    RuleSet:
      description: A market's limits and exemptions, with their source and how far
        they were checked.
      properties:
        id:
          enum:
          - fcc-2021
          - fcc-pre-2021
          - ised-rss102-2
          - ised-rss102-5
          - ised-rss102-6
          - eu-1999-519
          - icnirp-2020
          - au-rps-s1
          - jp-mic
          type: string
        title:
          type: string
        citation:
          type: string
        source:
          type: string
        checked:
          enum:
          - rule
          - secondary
          - recalled
          type: string
        checked_note:
          type: string
        unit:
          type: string
        tables:
          items:
            $ref: '#/components/schemas/RuleTable'
          type: array
        exemptions:
          items:
            $ref: '#/components/schemas/RuleExemption'
          type: array
        field_tables:
          items:
            $ref: '#/components/schemas/RuleTable'
          type: array
        field_tables_checked:
          enum:
          - rule
          - secondary
          - recalled
          type: string
        sar_limits:
          items:
            $ref: '#/components/schemas/RuleSarLimit'
          type: array
        sar_limits_checked:
          enum:
          - rule
          - secondary
          - recalled
          type: string
        recalled:
          items:
            $ref: '#/components/schemas/RuleRecalledTable'
          type: array
        notes:
          items:
            type: string
          type: array
      required:
      - id
      - title
      - citation
      - source
      - checked
      - checked_note
      - unit
      - tables
      - exemptions
      - field_tables
      - field_tables_checked
      - sar_limits
      - sar_limits_checked
      - recalled
      - notes
      title: RuleSet
      type: object
    RuleTable:
      properties:
        exposure:
          enum:
          - general
          - occupational
          type: string
        title:
          type: string
        averaging:
          type: string
        columns:
          items:
            type: string
          type: array
        rows:
          items:
            $ref: '#/components/schemas/RuleBand'
          type: array
      required:
      - exposure
      - title
      - averaging
      - columns
      - rows
      title: RuleTable
      type: object
    Standing:
      description: A device's verdict and worst ratio at one revision.
      properties:
        revision:
          anyOf:
          - type: integer
          - type: 'null'
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          type: string
        worst_ratio:
          anyOf:
          - type: number
          - type: 'null'
        partly_exempt:
          default: false
          type: boolean
      required:
      - revision
      - verdict
      - worst_ratio
      title: Standing
      type: object
    Step:
      description: |-
        One step of a calculation, with its numbers filled in.

        A program should find a step by its `key`, since titles may be reworded. An exemption test's key is its id.
      properties:
        title:
          type: string
        lines:
          items:
            type: string
          type: array
        citation:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        key:
          default: ''
          type: string
      required:
      - title
      - lines
      title: Step
      type: object
    Study:
      type: object
      properties:
        id:
          type: string
          format: uuid
        status:
          enum:
          - running
          - done
          - failed
          - cancelled
          type: string
        done:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        total:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        changed:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
          description: How many verdicts differ.
        radiated:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
          description: How many devices have readings that the gain cannot move.
        unevaluated:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
          description: How many devices show an error in place of a result.
        title:
          type: string
          readOnly: true
        rules:
          type:
          - array
          - 'null'
          items:
            type: string
        distance_cm:
          type:
          - number
          - 'null'
          format: double
        part_number:
          type:
          - string
          - 'null'
        gain_change_db:
          type:
          - number
          - 'null'
          format: double
        filters:
          description: The list's filters that chose the devices.
        lab:
          type: string
        actor:
          type: string
        reason:
          type: string
        engine:
          type: string
        started_at:
          type: string
          format: date-time
        ended_at:
          type:
          - string
          - 'null'
          format: date-time
        url:
          type: string
          format: uri
          readOnly: true
        results_url:
          type: string
          format: uri
          readOnly: true
      required:
      - actor
      - engine
      - lab
      - results_url
      - started_at
      - title
      - url
    StudyBodyRequest:
      type: object
      properties:
        rules:
          type:
          - array
          - 'null'
          items:
            enum:
            - fcc-2021
            - fcc-pre-2021
            - ised-rss102-2
            - ised-rss102-5
            - ised-rss102-6
            - eu-1999-519
            - icnirp-2020
            - au-rps-s1
            - jp-mic
            type: string
          description: In place of each device's own.
          minItems: 1
        distance_cm:
          type:
          - number
          - 'null'
          format: double
          maximum: 10000000
          minimum: 0
          description: Under 20 cm, every device is evaluated as portable.
        part_number:
          type:
          - string
          - 'null'
          minLength: 1
          description: Only devices with this antenna are studied.
          maxLength: 200
        gain_change_db:
          type:
          - number
          - 'null'
          format: double
          maximum: 100
          minimum: -100
          description: Added to every gain of that antenna.
        filters:
          type: object
          properties:
            archived:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            as_of:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            contains:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            instrument:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            part_number:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            rule:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            search:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            signoff:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            verdict:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
            worse_than_filed:
              oneOf:
              - type: string
              - type: boolean
              - type: array
                items:
                  type: string
          description: As the device list takes them.
        lab:
          type: string
          minLength: 1
          description: The lab's name, for someone who is in several.
    StudyResult:
      type: object
      properties:
        device:
          type: string
          format: uuid
        fcc_id:
          type:
          - string
          - 'null'
        name:
          type: string
        revision:
          type: integer
          maximum: 2147483647
          minimum: -2147483648
        old_verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          - null
          type:
          - string
          - 'null'
        old_ratio:
          type:
          - number
          - 'null'
          format: double
        new_verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          - null
          type:
          - string
          - 'null'
        new_ratio:
          type:
          - number
          - 'null'
          format: double
        old_partly_exempt:
          type: boolean
        new_partly_exempt:
          type: boolean
        changed:
          type: boolean
          description: The verdicts differ.
        radiated:
          type: boolean
          description: It has readings that the gain cannot move.
        note:
          type: string
        error:
          type: string
          description: Why it has no new result.
      required:
      - changed
      - device
      - error
      - name
      - new_partly_exempt
      - note
      - old_partly_exempt
      - radiated
      - revision
    UploadSummary:
      type: object
      properties:
        id:
          type: string
          format: uuid
          readOnly: true
        status:
          enum:
          - queued
          - stored
          - rejected
          - preview
          type: string
        name:
          type: string
          maxLength: 255
        size:
          type: integer
          maximum: 9223372036854775807
          minimum: -9223372036854775808
          format: int64
        sha256:
          type: string
        format:
          type: string
          maxLength: 16
        readings:
          type:
          - integer
          - 'null'
          maximum: 2147483647
          minimum: -2147483648
        revision:
          type:
          - integer
          - 'null'
          maximum: 2147483647
          minimum: -2147483648
          description: The device's, once the file was stored.
        verdict:
          enum:
          - fail
          - incomplete
          - needs_evaluation
          - exempt
          - pass
          - null
          type:
          - string
          - 'null'
        actor:
          type: string
        received_at:
          type: string
          format: date-time
        url:
          type: string
          format: uri
          readOnly: true
      required:
      - actor
      - id
      - received_at
      - sha256
      - size
      - status
      - url
      - verdict
    Voiding:
      type: object
      properties:
        actor:
          type: string
        recorded_at:
          type: string
          format: date-time
        reason:
          type: string
      required:
      - actor
      - reason
      - recorded_at
    Withdrawal:
      type: object
      properties:
        actor:
          type: string
        recorded_at:
          type: string
          format: date-time
        reason:
          type: string
      required:
      - actor
      - reason
      - recorded_at
    Worsening:
      description: |-
        One way in which a device is worse than its filing.

        If it affects several channels of a mode, the figures are those of the largest rise. `filed` and `now` are in dBm
        for `power` and `eirp` (time-averaged), in dBi for `gain`, and in the unit that `message` names for `assessment`.
      properties:
        kind:
          anyOf:
          - enum:
            - power
            - gain
            - eirp
            - ratio
            type: string
          - enum:
            - new_radio
            - new_mode
            - new_antenna_set
            - new_antenna
            - new_band
            - new_combination
            type: string
          - const: assessment
            type: string
        path:
          type: string
        message:
          type: string
        rule:
          anyOf:
          - type: string
          - type: 'null'
          default: null
        filed:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        now:
          anyOf:
          - type: number
          - type: 'null'
          default: null
        channels:
          anyOf:
          - type: integer
          - type: 'null'
          default: null
      required:
      - kind
      - path
      - message
      title: Worsening
      type: object
  securitySchemes:
    cookieAuth:
      type: apiKey
      in: cookie
      name: sessionid
    token:
      type: http
      scheme: bearer
